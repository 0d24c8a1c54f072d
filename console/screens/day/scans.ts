// Check-ins wait in the browser until the server has answered, so a lost connection loses none.
import { useEffect } from 'react';
import { read, refresh } from '../../api/data.ts';
import { graphql, type ResultOf } from '../../api/graphql.ts';
import { hasCode } from '../../api/request.ts';
import { session } from '../../api/session.ts';
import { Store, useStore } from '../../api/store.ts';
import { newKey } from '../../kit/form.tsx';
import { wordsFor } from '../../kit/problem.ts';

const CHECK_IN = graphql(`
  mutation CheckIn($input: CheckInGuestsInput!) {
    checkInGuests(input: $input) {
      outcome message needsWaiver balanceDue { amount currency }
      guests { name participantId outcome }
    }
  }
`);

export type Admission = ResultOf<typeof CHECK_IN>['checkInGuests'];

export interface Scan {
  scanId: string;
  scannedAt: string;
  departureId: string;
  code?: string;
  /** Whom it is for, as far as this device knows. */
  participantIds: string[];
  label: string;
  /** The guest was let on before the server could be asked. */
  wasLate?: boolean;
  answer?: Pick<Admission, 'outcome' | 'message'> & Partial<Admission>;
}

const KEY = `waypost.scans.${session.get()?.user.id}`;
const RETRY = 5000;

const scans = new Store<Scan[]>(JSON.parse(localStorage.getItem(KEY) ?? '[]'));

export const isConflict = ({ wasLate, answer }: Scan): boolean =>
  Boolean(
    wasLate &&
      answer &&
      (answer.outcome !== 'ADMITTED' || answer.guests?.some((it) => it.outcome !== 'ADMITTED')),
  );

function keep(all: Scan[]): void {
  scans.set(all);
  localStorage.setItem(KEY, JSON.stringify(all.filter((it) => !it.answer || isConflict(it))));
}

const change = (scanId: string, more: Partial<Scan>): void =>
  keep(scans.get().map((it) => (it.scanId === scanId ? { ...it, ...more } : it)));

export const dismiss = (scanId: string): void =>
  keep(scans.get().filter((it) => it.scanId !== scanId));

/** False where the server could not be reached. */
async function sendScan({
  scanId,
  scannedAt,
  departureId,
  code,
  participantIds,
}: Scan): Promise<boolean> {
  try {
    const input = { scanId, scannedAt, departureId, ...(code ? { code } : { participantIds }) };
    const answer = (await read(CHECK_IN, { input })).checkInGuests;
    await refresh();
    change(scanId, { answer });
  } catch (error) {
    if (hasCode(error, 'UNREACHABLE', 'UNAVAILABLE', 'RATE_LIMITED', 'INTERNAL_ERROR'))
      return false;
    change(scanId, { answer: { outcome: 'UNKNOWN', message: wordsFor(error) } });
  }
  return true;
}

let isSending = false;

async function sendAll(): Promise<void> {
  if (isSending) return;
  isSending = true;
  const next = (): Scan | undefined => scans.get().find(({ answer }) => !answer);
  for (let scan = next(); scan && (await sendScan(scan)); ) scan = next();
  if (next()) keep(scans.get().map((it) => (it.answer ? it : { ...it, wasLate: true })));
  isSending = false;
}

export function addScan(scan: Omit<Scan, 'scanId' | 'scannedAt'>): void {
  keep([...scans.get(), { ...scan, scanId: newKey(), scannedAt: new Date().toISOString() }]);
  void sendAll();
}

/** Those of one departure, oldest first. All that wait are sent while it is in use. */
export function useScans(departureId: string): Scan[] {
  useEffect(() => {
    void sendAll();
    const timer = setInterval(sendAll, RETRY);
    window.addEventListener('online', sendAll);
    return () => {
      clearInterval(timer);
      window.removeEventListener('online', sendAll);
    };
  }, []);
  return useStore(scans).filter((it) => it.departureId === departureId);
}
