import { generateKeyPairSync } from 'node:crypto';
import { dkimVerify } from 'mailauth/lib/dkim/verify.js';

export function rsaPair(modulusLength = 2048) {
  const { privateKey, publicKey } = generateKeyPairSync('rsa', { modulusLength });
  return { publicKey, privateKey: privateKey.export({ type: 'pkcs8', format: 'pem' }) };
}

const { privateKey, publicKey } = rsaPair();

export const DKIM = { domain: 'fjord.example', selector: 'waypost', privateKey };

/** Stands in for DNS, in which only our key is published. */
async function resolver(name: string) {
  if (name !== 'waypost._domainkey.fjord.example')
    throw Object.assign(new Error('No such name'), { code: 'ENOTFOUND' });
  return [
    [`v=DKIM1; k=rsa; p=${publicKey.export({ type: 'spki', format: 'der' }).toString('base64')}`],
  ];
}

/** What another program makes of a mail's signature, and which headers that covers. */
export async function signatureOf(raw: Buffer | string) {
  const [{ status, signingHeaders }] = (await dkimVerify(raw, { resolver })).results;
  return { result: status.result, covers: signingHeaders?.keys.toLowerCase().split(/:\s*/) };
}
