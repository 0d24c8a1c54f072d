// The one way in which guests are let on. A refusal is an answer, not an error.
import type { Order } from '../../platform/database/client.ts';
import type { Context } from '../context/context.ts';
import { emitRows, eventRow } from '../events/emit.ts';
import { isVoid } from '../orders/status.ts';
import type { Guests } from './find-guests.ts';
import { hasTickets } from './tickets.ts';

export const OUTCOMES = {
  ADMITTED: 'Welcome on board.',
  ALREADY_USED: 'This ticket has been used.',
  CANCELLED: 'This ticket was cancelled.',
  WRONG_DEPARTURE: 'This ticket is for another departure.',
  NOT_ISSUED: 'This ticket has not been issued.',
  SANDBOX: 'This is a test ticket.',
  UNKNOWN: 'There is no such ticket.',
};

export type Outcome = keyof typeof OUTCOMES;

/** It is kept as JSON, and so holds only ids, outcomes and times. */
export type Verdict = {
  /** ADMITTED if anyone was. */
  outcome: Outcome;
  orderId: string | null;
  guests: { participantId: string; outcome: Outcome; admittedAt: string | null }[];
};

export const UNKNOWN: Verdict = { outcome: 'UNKNOWN', orderId: null, guests: [] };

function refusalOf(order: Order, departureId: string): Outcome | undefined {
  if (order.sandbox) return 'SANDBOX';
  if (isVoid(order)) return 'CANCELLED';
  if (!hasTickets(order)) return 'NOT_ISSUED';
  return order.departureId === departureId ? undefined : 'WRONG_DEPARTURE';
}

/** A time in the future, or from before the order was made, is that of a wrong clock. */
function timeOf({ clock }: Context, order: Order, scannedAt?: string): Date {
  const now = clock.now();
  const claimed = new Date(scannedAt ?? now);
  return claimed >= order.createdAt && claimed <= now ? claimed : now;
}

/** Whoever was marked as a no-show has come after all. */
export async function admit(
  tx: Context,
  { order, guests }: Guests,
  { departureId, scannedAt }: { departureId: string; scannedAt?: string },
): Promise<Verdict> {
  const refusal = refusalOf(order, departureId);
  const ids = refusal ? [] : guests.filter((it) => !it.admittedAt).map((it) => it.id);
  const at = timeOf(tx, order, scannedAt);
  if (ids.length > 0) {
    const data = { admittedAt: at, noShowAt: null };
    await tx.db.participant.updateMany({ where: { id: { in: ids } }, data });
    const events = ids.map((participantId) =>
      eventRow(tx, 'TICKET_CHECKED_IN', { orderId: order.id, participantId }),
    );
    await emitRows(tx, events);
  }
  const outcomeOf = (isAdmitted: boolean): Outcome =>
    refusal ?? (isAdmitted ? 'ADMITTED' : 'ALREADY_USED');
  return {
    outcome: outcomeOf(ids.length > 0),
    orderId: order.id,
    guests: guests.map(({ id, admittedAt }) => ({
      participantId: id,
      outcome: outcomeOf(ids.includes(id)),
      admittedAt: (ids.includes(id) ? at : admittedAt)?.toISOString() ?? null,
    })),
  };
}
