// Slows the guessing of one account's password, from however many addresses. It counts by the email
// address that was typed, so that it acts the same whether or not there is such an account.

import { DAY, HOUR, MINUTE } from '../../platform/clock.ts';
import { stampOf, verifyPassword } from '../../platform/crypto.ts';
import type { User } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import { mailboxKey } from '../../platform/typed/mailbox.ts';
import type { ServerContext } from '../context/context.ts';
import { emitRows, eventRow } from '../events/emit.ts';
import { accountMailEvent, LOGIN_NOTICE } from './account-mail.ts';
import { isKnownAddress } from './known-addresses.ts';
import { addressKeyOf, addUses, rateLimited, takeBackUses } from './rate-limit.ts';

/** After this many wrong passwords in an hour, all callers share one try a minute. */
const FREE_TRIES = 10;

/** Of those shared tries, so that a few addresses cannot take them all from the owner. */
const TRIES_PER_ADDRESS = 2;

const RULE = 'Too many wrong passwords were tried for this email address.';

const NOBODY = '00000000-0000-0000-0000-000000000000';

interface Turn {
  /** Whether this try, if wrong, is the last of the free ones or comes after them. */
  isSlowed: boolean;
  /** Set where the caller must wait. */
  waitUntil?: Date;
}

/** It counts before the password is checked, so that parallel tries cannot outrun it. */
async function takeTurn(ctx: ServerContext, key: string): Promise<Turn> {
  const ownKey = addressKeyOf(ctx, key);
  if (!ownKey) return { isSlowed: false };
  const all = await addUses(ctx, key, HOUR);
  if (all.uses <= FREE_TRIES) return { isSlowed: all.uses === FREE_TRIES };
  const own = await addUses(ctx, ownKey, all.endsAt.getTime() - ctx.clock.now().getTime());
  if (own.uses > TRIES_PER_ADDRESS) return { isSlowed: true, waitUntil: own.endsAt };
  const shared = await addUses(ctx, `${key} shared`, MINUTE);
  if (shared.uses === 1) return { isSlowed: true };
  await takeBackUses(ctx, ownKey);
  return { isSlowed: true, waitUntil: shared.endsAt };
}

/** Records the failure and, once a day, tells the owner. The statements are the same with none. */
async function recordFailure(
  ctx: ServerContext,
  key: string,
  user: User | null,
  { isSlowed }: Turn,
): Promise<void> {
  const events = [eventRow(ctx, 'USER_LOGIN_FAILED', { userId: user?.id })];
  const notices = isSlowed && (await addUses(ctx, `login notice ${user?.id ?? key}`, DAY));
  if (notices && notices.uses === 1 && user?.passwordHash)
    events.push(await accountMailEvent(ctx, user, LOGIN_NOTICE));
  await emitRows(ctx, events);
}

export function invalidCredentials(): WaypostError {
  return new WaypostError('INVALID_CREDENTIALS', 'Invalid credentials.');
}

/**
 * Returns the user if the password is theirs, and else throws. The right password never has to
 * wait at an address from which they have logged in before, so no stranger can lock them out.
 */
export async function demandPassword(
  ctx: ServerContext,
  user: User | null,
  { email, password }: { email: string; password: string },
): Promise<User> {
  // One count for all workspaces, since a server administrator can log in through any of them.
  const key = `password ${stampOf(ctx.secret, 'password tries', mailboxKey(email))}`;
  const turn = await takeTurn(ctx, key);
  // Asked whatever the password, so that the time taken does not tell a waiting caller it was right.
  const isKnown = turn.waitUntil && (await isKnownAddress(ctx, user?.id ?? NOBODY));
  const isRight = await verifyPassword(password, user?.passwordHash ?? undefined);
  if (user && isRight && (!turn.waitUntil || isKnown)) {
    if (addressKeyOf(ctx, key)) await takeBackUses(ctx, key);
    return user;
  }
  await recordFailure(ctx, key, user, turn);
  throw turn.waitUntil ? rateLimited(ctx, RULE, turn.waitUntil) : invalidCredentials();
}
