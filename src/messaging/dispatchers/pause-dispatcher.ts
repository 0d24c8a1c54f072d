// A fault of the account pauses its dispatcher, for every process. One message at a time then tries
// whether the fault has passed.
import type { Services } from '../../domain/context/context.ts';
import { after, MINUTE } from '../../platform/clock.ts';
import { newId, stampOf } from '../../platform/crypto.ts';
import type { DispatcherPause, DispatcherType } from '../../platform/database/client.ts';
import { storable } from '../../platform/input.ts';
import { pausesAt } from './find-pauses.ts';

/** Through what a message leaves. */
export interface Route {
  /** The dispatcher's id, or the type where it is the server's own. */
  source: string;
  type: DispatcherType;
  /** Undefined where it was sealed under another secret. */
  config: object | undefined;
}

/** Not more often, since providers throttle an account that keeps failing. */
const MINUTES_BETWEEN_TRIES = [1, 2, 5, 10, 15];

function nextTryAfter({ clock }: Services, tries: number): Date {
  const minutes = MINUTES_BETWEEN_TRIES[Math.min(tries, MINUTES_BETWEEN_TRIES.length - 1)] ?? 0;
  return after(clock.now(), minutes * MINUTE);
}

/** Tells whether a configuration is still the one that failed, and gives nothing of it away. */
export function configStampOf({ secret }: Services, config: Route['config']): string {
  return stampOf(secret, 'dispatcher', JSON.stringify(config ?? null));
}

/** Returns the pause's id. With a `sender`, only mail from that address is paused. */
export async function pauseDispatcher(
  services: Services,
  { source, type, config }: Route,
  { reason, sender = '' }: { reason: string; sender?: string },
): Promise<string> {
  const [{ id }] = await services.db.$queryRaw<[{ id: string }]>`
    INSERT INTO "DispatcherPause" AS p
      (id, source, sender, "dispatcherId", type, "configStamp", reason, since, "nextTryAt")
    VALUES (${newId()}::uuid, ${source}, ${sender}, ${source === type ? null : source}::uuid,
      ${type}::"DispatcherType", ${configStampOf(services, config)}, ${storable(reason)},
      ${services.clock.now()}, ${nextTryAfter(services, 0)})
    ON CONFLICT (source, sender) DO UPDATE SET
      reason = excluded.reason, "configStamp" = excluded."configStamp",
      "nextTryAt" = coalesce(p."nextTryAt", excluded."nextTryAt")
    RETURNING id`;
  return id;
}

/** The pauses that stand in the way of a message from this sender. */
export async function pausesOn(
  services: Services,
  { source }: Route,
  sender: string | undefined,
): Promise<DispatcherPause[]> {
  return (await pausesAt(services, source)).filter((it) => ['', sender].includes(it.sender));
}

/** Of all who ask when a try is due, one gets it. */
async function claimTry(services: Services, pause: DispatcherPause): Promise<boolean> {
  const { id, tries, nextTryAt } = pause;
  const { count } = await services.db.dispatcherPause.updateMany({
    where: { id, nextTryAt },
    data: { tries: tries + 1, nextTryAt: nextTryAfter(services, tries + 1) },
  });
  return count > 0;
}

/** The pause for which a message has to wait. Undefined where it is this message's turn to try. */
export async function pauseToWaitFor(
  services: Services,
  { config }: Route,
  pauses: DispatcherPause[],
): Promise<DispatcherPause | undefined> {
  const notDue = pauses.find(
    ({ nextTryAt, configStamp }) =>
      nextTryAt &&
      nextTryAt > services.clock.now() &&
      configStamp === configStampOf(services, config),
  );
  if (notDue) return notDue;
  for (const pause of pauses) if (!(await claimTry(services, pause))) return pause;
  return undefined;
}
