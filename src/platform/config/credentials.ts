// Keys and certificates as settings. Each is given as its text, or as the path of its file.
import { createPrivateKey, type KeyObject } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { z } from 'zod';

export function credential<T>(
  what: string,
  read: (text: string) => T,
): z.ZodOptional<z.ZodType<T>> {
  return z
    .string()
    .transform((given, { addIssue }) => {
      try {
        const isText = /^\s*\{|-----BEGIN /.test(given);
        return read(isText ? given : readFileSync(given, 'utf8'));
      } catch {
        addIssue(`must be ${what}, or the path of a readable file that holds it.`);
        return z.NEVER;
      }
    })
    .optional();
}

export function rsaKey(key: string, passphrase = ''): KeyObject {
  const opened = createPrivateKey({ key, passphrase });
  if (opened.asymmetricKeyType !== 'rsa') throw new Error('The key is not an RSA key.');
  return opened;
}

const serviceAccount = z.object({ client_email: z.email(), private_key: z.string() });

/** From the JSON key file that Google hands out. */
export function readServiceAccount(text: string): { email: string; key: KeyObject } {
  const { client_email: email, private_key } = serviceAccount.parse(JSON.parse(text));
  return { email, key: rsaKey(private_key) };
}
