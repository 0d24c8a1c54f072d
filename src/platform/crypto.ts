import {
  createCipheriv,
  createDecipheriv,
  createHmac,
  hash as digest,
  hkdfSync,
  pbkdf2,
  randomBytes,
  timingSafeEqual,
} from 'node:crypto';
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
  return digest('sha256', text);
}

export function randomToken(bytes = 24): string {
  return randomBytes(bytes).toString('base64url');
}

/** The secret in the address of a customer's page. */
export function newPublicToken(): string {
  return randomToken(18);
}

export function isPublicToken(text: string): boolean {
  return /^[\w-]{24}$/.test(text);
}

/** A process has one secret, and a handful of purposes. */
const derivedKeys = new Map<string, Uint8Array>();

/** A 256-bit key for one purpose, so that no two uses of the server's secret share a key. */
export function deriveKey(secret: string, purpose: string): Uint8Array {
  const name = `${purpose}\0${secret}`;
  const key =
    derivedKeys.get(name) ?? new Uint8Array(hkdfSync('sha256', secret, 'waypost', purpose, 32));
  derivedKeys.set(name, key);
  return key;
}

const IV_BYTES = 12;
const TAG_BYTES = 16;

/** Encrypts a value with AES-256-GCM. It opens only for the same `owner`, such as a row's id. */
export function seal(secret: string, owner: string, value: unknown): string {
  const iv = randomBytes(IV_BYTES);
  const cipher = createCipheriv('aes-256-gcm', deriveKey(secret, 'sealed'), iv);
  cipher.setAAD(Buffer.from(owner));
  const body = Buffer.concat([cipher.update(JSON.stringify(value)), cipher.final()]);
  return Buffer.concat([iv, cipher.getAuthTag(), body]).toString('base64');
}

/** Undefined where it was sealed under another secret, or has been tampered with. */
export function unseal<T>(secret: string, owner: string, sealed: string): T | undefined {
  const bytes = Buffer.from(sealed, 'base64');
  try {
    const key = deriveKey(secret, 'sealed');
    const decipher = createDecipheriv('aes-256-gcm', key, bytes.subarray(0, IV_BYTES));
    decipher.setAAD(Buffer.from(owner)).setAuthTag(bytes.subarray(IV_BYTES, IV_BYTES + TAG_BYTES));
    const body = bytes.subarray(IV_BYTES + TAG_BYTES);
    return JSON.parse(Buffer.concat([decipher.update(body), decipher.final()]).toString());
  } catch {
    return undefined;
  }
}

/** Proof that this server made an address: `subject` and its stamp go into the link. */
export function stampOf(secret: string, purpose: string, subject: string): string {
  const mac = createHmac('sha256', deriveKey(secret, purpose)).update(subject);
  return mac.digest('base64url').slice(0, 24);
}

/** Compares in constant time. */
export function isSameSecret(given: string, expected: string): boolean {
  return timingSafeEqual(Buffer.from(sha256(given)), Buffer.from(sha256(expected)));
}

/** Catches repetition and the usual placeholders. No check can prove a secret random. */
export function isGuessable(secret: string): boolean {
  return (
    new Set(secret).size < 6 ||
    /^(.{1,8})\1{2,}$/.test(secret) ||
    /change[-_ ]?(me|this)|^(password|secret|admin|waypost|qwerty)*\P{L}{0,14}$/iu.test(secret)
  );
}
