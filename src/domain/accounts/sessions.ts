import { jwtDecrypt } from 'jose/jwt/decrypt';
import { EncryptJWT } from 'jose/jwt/encrypt';
import { after, DAY } from '../../platform/clock.ts';
import { deriveKey } from '../../platform/crypto.ts';
import type { User } from '../../platform/database/client.ts';
import type { Services } from '../context/context.ts';

const LIFETIME = 7 * DAY;

export interface Session {
  token: string;
  expiresAt: Date;
  user: User;
}

/** The token is an encrypted pointer to a stored session, so deleting the row ends it at once. */
export async function openSession({ db, clock, secret }: Services, user: User): Promise<Session> {
  const expiresAt = after(clock.now(), LIFETIME);
  await db.session.deleteMany({ where: { userId: user.id, expiresAt: { lt: clock.now() } } });
  const { id } = await db.session.create({ data: { userId: user.id, expiresAt } });
  const token = await new EncryptJWT({ jti: id })
    .setProtectedHeader({ alg: 'dir', enc: 'A256GCM' })
    .setExpirationTime(expiresAt)
    .encrypt(deriveKey(secret, 'session'));
  return { token, expiresAt, user };
}

export async function userOfSession(services: Services, token: string): Promise<User | undefined> {
  const { db, clock, secret } = services;
  const claims = await jwtDecrypt(token, deriveKey(secret, 'session'), {
    currentDate: clock.now(),
    keyManagementAlgorithms: ['dir'],
    contentEncryptionAlgorithms: ['A256GCM'],
  }).catch(() => undefined);
  if (!claims) return undefined;
  const [user] = await db.$queryRaw<User[]>`
    SELECT u.* FROM "Session" s JOIN "User" u ON u.id = s."userId"
    WHERE s.id = ${claims.payload.jti}::uuid`;
  return user;
}
