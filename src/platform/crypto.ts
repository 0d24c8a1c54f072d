import { createHash, hkdfSync, pbkdf2, randomBytes, timingSafeEqual } from 'node:crypto';
import { promisify } from 'node:util';

export { v7 as newId, validate as isId } from 'uuid';

const ITERATIONS = 300_000;
const SALT_BYTES = 16;
const KEY_BYTES = 64;

/** Runs on libuv's thread pool, off the event loop. */
const derive = promisify(pbkdf2);

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(SALT_BYTES);
  const key = await derive(password.normalize(), salt, ITERATIONS, KEY_BYTES, 'sha512');
  return ['pbkdf2-sha512', ITERATIONS, salt.toString('base64'), key.toString('base64')].join('$');
}

/** Takes as long without a hash as with one, so that timing does not tell who has an account. */
export async function verifyPassword(password: string, hash: string | undefined): Promise<boolean> {
  const [, iterations = ITERATIONS, salt = '', key = ''] = hash?.split('$') ?? [];
  const expected = Buffer.from(key, 'base64');
  const actual = await derive(
    password.normalize(),
    Buffer.from(salt, 'base64'),
    Number(iterations),
    KEY_BYTES,
    'sha512',
  );
  return expected.length === actual.length && timingSafeEqual(expected, actual);
}

export function sha256(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

export function randomToken(bytes = 24): string {
  return randomBytes(bytes).toString('base64url');
}

/** A 256-bit key for one purpose, so that no two uses of the server's secret share a key. */
export function deriveKey(secret: string, purpose: string): Uint8Array {
  return new Uint8Array(hkdfSync('sha256', secret, 'waypost', purpose, 32));
}
