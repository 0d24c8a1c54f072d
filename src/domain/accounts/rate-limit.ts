import ipaddr from 'ipaddr.js';
import { after, DAY, HOUR, MINUTE, SECOND } from '../../platform/clock.ts';
import { WaypostError } from '../../platform/errors.ts';
import { isStaff } from '../context/actor.ts';
import type { ServerContext, Services } from '../context/context.ts';

export interface Limit {
  uses: number;
  /** In milliseconds. A window opens with its first use. */
  window: number;
  /** What is limited, for the refusal: "This key may make 60 requests a minute." */
  rule: string;
}

export interface Count {
  uses: number;
  endsAt: Date;
}

/** The count is in Postgres, so all processes share it. */
export async function addUses(
  { db, clock }: Services,
  key: string,
  window: number,
  weight = 1,
): Promise<Count> {
  const now = clock.now();
  const [counted] = await db.$queryRaw<[Count]>`
    INSERT INTO "RateWindow" AS w VALUES (${key}, ${weight}, ${after(now, window)})
    ON CONFLICT (key) DO UPDATE SET
      uses = excluded.uses + CASE WHEN w."endsAt" > ${now} THEN w.uses ELSE 0 END,
      "endsAt" = CASE WHEN w."endsAt" > ${now} THEN w."endsAt" ELSE excluded."endsAt" END
    RETURNING uses, "endsAt"`;
  return counted;
}

export async function takeBackUses({ db }: Services, key: string, weight = 1): Promise<void> {
  await db.$executeRaw`
    UPDATE "RateWindow" SET uses = greatest(0, uses - ${weight}) WHERE key = ${key}`;
}

export function rateLimited({ clock }: Services, rule: string, until: Date): WaypostError {
  const retryAfter = Math.max(1, Math.ceil((until.getTime() - clock.now().getTime()) / SECOND));
  return new WaypostError('RATE_LIMITED', `${rule} Try again in ${retryAfter} s.`, { retryAfter });
}

/** Counts uses, or throws RATE_LIMITED. */
export async function countUse(
  services: Services,
  key: string,
  limit: Limit,
  weight = 1,
): Promise<void> {
  const { uses, endsAt } = await addUses(services, key, limit.window, weight);
  if (uses > limit.uses) throw rateLimited(services, limit.rule, endsAt);
}

const ADDRESS_LIMITS = {
  query: { uses: 100, window: SECOND, rule: 'An address may make 100 requests a second.' },
  login: { uses: 5, window: MINUTE, rule: 'An address may try 5 logins a minute.' },
  reset: { uses: 3, window: HOUR, rule: 'An address may ask for 3 account mails an hour.' },
  register: { uses: 10, window: HOUR, rule: 'An address may make 10 accounts an hour.' },
  import: { uses: 1, window: MINUTE, rule: 'An address may make one import a minute.' },
  guess: {
    uses: 10,
    window: 10 * MINUTE,
    rule: 'An address may try 10 wrong codes in 10 minutes.',
  },
  order: { uses: 30, window: HOUR, rule: 'A visitor may make 30 orders or requests an hour.' },
  denial: { uses: 60, window: MINUTE, rule: 'An address has 60 denials a minute audited.' },
} satisfies Record<string, Limit>;

type LimitName = keyof typeof ADDRESS_LIMITS;

/** One subscriber has a whole /64 of IPv6, so that counts as one address. */
export function addressKeyOf(
  { address, settings }: ServerContext,
  name: string,
): string | undefined {
  if (!address || !settings.WAYPOST_RATE_LIMITS) return undefined;
  const bytes = ipaddr.process(address).toByteArray().slice(0, 8);
  return `${name} ${Buffer.from(bytes).toString('hex')}`;
}

export async function limitByAddress(ctx: ServerContext, name: LimitName): Promise<void> {
  const key = addressKeyOf(ctx, name);
  if (key) await countUse(ctx, key, ADDRESS_LIMITS[name]);
}

/** Counts first, so that parallel tries cannot outrun it, and takes back what should not count. */
async function provisionally<T>(
  ctx: ServerContext,
  key: string | undefined,
  [limit, weight]: [Limit, number],
  work: () => Promise<T>,
  counts: (result: T) => boolean,
): Promise<T> {
  if (!key) return work();
  let stands = false;
  try {
    await countUse(ctx, key, limit, weight);
    const result = await work();
    stands = counts(result);
    return result;
  } finally {
    if (!stands) await takeBackUses(ctx, key, weight);
  }
}

/** For a look-up by code. Only those that find nothing count, and a key has its own limit. */
export function limitGuessing<T>(
  ctx: ServerContext,
  lookUp: () => Promise<T | null>,
): Promise<T | null> {
  const key = ctx.actor.kind === 'apiKey' ? undefined : addressKeyOf(ctx, 'guess');
  return provisionally(ctx, key, [ADDRESS_LIMITS.guess, 1], lookUp, (found) => found === null);
}

/** The places that an order would take, on the departure with this id. */
export type Hold = { on: string; places: number };

/**
 * Bounds what a visitor can make the operator hold and mail. Anyone can register, so a customer is
 * a visitor too. Only orders that are made count.
 */
export function limitVisitor<T>(
  ctx: ServerContext,
  place: () => Promise<T>,
  holdOf?: () => Promise<Hold>,
): Promise<T> {
  const key = ctx.actor.kind === 'apiKey' || isStaff(ctx) ? undefined : addressKeyOf(ctx, 'order');
  if (!key) return place();
  const uses = ctx.settings.WAYPOST_VISITOR_PLACES;
  const most = `A visitor may book ${uses} places on one departure in a day.`;
  const rule = `${most} Ask the operator for more.`;
  async function placeWithinLimit(): Promise<T> {
    if (!holdOf) return place();
    const { on, places } = await holdOf();
    return provisionally(
      ctx,
      addressKeyOf(ctx, `places ${on}`),
      [{ uses, window: DAY, rule }, places],
      place,
      () => true,
    );
  }
  return provisionally(ctx, key, [ADDRESS_LIMITS.order, 1], placeWithinLimit, () => true);
}
