// The credentials that sign wallet passes. Each is given as its text, or as the path of its file.
import { type KeyObject, X509Certificate } from 'node:crypto';
import { z } from 'zod';
import { credential, readServiceAccount, rsaKey } from './credentials.ts';

/** Apple writes the pass type and the team into the certificate's subject. */
function passCertificate(text: string): { x509: X509Certificate; type: string; team: string } {
  const x509 = new X509Certificate(text);
  const part = (name: string): string =>
    z.string().parse(x509.subject.match(new RegExp(`^${name}=(.+)$`, 'm'))?.[1]);
  return { x509, type: part('UID'), team: part('OU') };
}

export const WALLET_SETTINGS = {
  WAYPOST_APPLE_PASS_CERTIFICATE: credential('a Pass Type ID certificate in PEM', passCertificate),
  WAYPOST_APPLE_PASS_KEY: credential('a private key in PEM', (text) => text),
  WAYPOST_APPLE_PASS_KEY_PASSPHRASE: z.string().optional(),
  WAYPOST_APPLE_WWDR_CERTIFICATE: credential(
    "Apple's WWDR certificate in PEM",
    (text) => new X509Certificate(text),
  ),
  WAYPOST_GOOGLE_WALLET_CREDENTIALS: credential("a service account's JSON key", readServiceAccount),
  WAYPOST_GOOGLE_WALLET_ISSUER_ID: z
    .string()
    .regex(/^\d{1,25}$/, 'must be the digits of an issuer ID.')
    .optional(),
};

export type WalletSettings = z.output<z.ZodObject<typeof WALLET_SETTINGS>>;

export function applePassKeyOf(settings: WalletSettings): KeyObject {
  return rsaKey(settings.WAYPOST_APPLE_PASS_KEY ?? '', settings.WAYPOST_APPLE_PASS_KEY_PASSPHRASE);
}

/** Parts that do not belong together would give passes that a phone refuses with no reason. */
export function* walletProblems(settings: WalletSettings): Generator<string> {
  const { WAYPOST_APPLE_PASS_CERTIFICATE: own, WAYPOST_APPLE_WWDR_CERTIFICATE: wwdr } = settings;
  if (!own || !wwdr || !settings.WAYPOST_APPLE_PASS_KEY) return;
  if (!own.x509.verify(wwdr.publicKey))
    yield 'WAYPOST_APPLE_WWDR_CERTIFICATE is not the issuer of WAYPOST_APPLE_PASS_CERTIFICATE.';
  try {
    if (!own.x509.checkPrivateKey(applePassKeyOf(settings)))
      yield 'WAYPOST_APPLE_PASS_KEY is not the key of WAYPOST_APPLE_PASS_CERTIFICATE.';
  } catch {
    yield 'WAYPOST_APPLE_PASS_KEY must be an RSA key in PEM. If it is encrypted, ' +
      'WAYPOST_APPLE_PASS_KEY_PASSPHRASE must open it.';
  }
}
