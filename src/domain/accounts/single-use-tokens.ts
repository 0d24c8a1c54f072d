import { randomUUID } from 'node:crypto';
import { after, HOUR } from '../../platform/clock.ts';
import { sha256 } from '../../platform/crypto.ts';
import type { SingleUseToken, User } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import type { Services } from '../context/context.ts';

export const LINK_PURPOSES = ['enroll-account', 'reset-password', 'verify-email'] as const;

export type LinkPurpose = (typeof LINK_PURPOSES)[number];
type Purpose = LinkPurpose | 'passkey-registration' | 'passkey-login';

export function tokenInvalid(): WaypostError {
  return new WaypostError('TOKEN_INVALID', 'Token invalid or expired.', { field: 'token' });
}

/** The token is returned once, and only its hash is stored. */
export async function issueToken(
  { db, clock }: Services,
  holder: { purpose: Purpose; userId?: string; email?: string },
  token: string = randomUUID(),
  lifetime = HOUR,
): Promise<string> {
  await db.singleUseToken.create({
    data: { ...holder, hash: sha256(token), expiresAt: after(clock.now(), lifetime) },
  });
  return token;
}

/** Deleting it is the test, so of two uses at once only one succeeds. */
export async function spendToken(
  { db, clock }: Services,
  token: string,
  purposes: Purpose[],
): Promise<SingleUseToken> {
  const [spent] = await db.$queryRaw<SingleUseToken[]>`
    DELETE FROM "SingleUseToken"
    WHERE hash = ${sha256(token)} AND purpose = ANY(${purposes}) AND "expiresAt" > ${clock.now()}
    RETURNING *`;
  if (!spent) throw tokenInvalid();
  return spent;
}

/** Whom a link is for, while it works. It spends nothing. */
export async function userOfLink(
  { db, clock }: Services,
  token: string,
  purpose: LinkPurpose,
): Promise<User | null> {
  const link = await db.singleUseToken.findUnique({
    where: { hash: sha256(token), purpose, expiresAt: { gt: clock.now() } },
  });
  return link?.userId ? db.user.findFirst({ where: { id: link.userId, email: link.email } }) : null;
}

/** Deletes what has run out: tokens, sessions, known addresses and counts of uses. */
export async function deleteExpired({ db, clock }: Services): Promise<void> {
  const past = { lt: clock.now() };
  await db.singleUseToken.deleteMany({ where: { expiresAt: past } });
  await db.session.deleteMany({ where: { expiresAt: past } });
  await db.knownAddress.deleteMany({ where: { expiresAt: past } });
  await db.rateWindow.deleteMany({ where: { endsAt: past } });
}
