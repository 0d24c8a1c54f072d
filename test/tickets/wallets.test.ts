// OpenSSL makes the certificates and checks the signature, and Node checks the JWT.

import { execFileSync } from 'node:child_process';
import { createHash, createPublicKey, verify } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { afterAll } from 'vitest';
import { createServer } from '../../src/index.ts';
import { translatedTrip } from '../languages/steps.ts';
import { MARKUP, visit } from '../pages/reading.ts';
import { withPickups } from '../pickups/steps.ts';
import { expect, testWith } from '../support/fixtures.ts';
import { BRANDING, resold, tripWith } from './ticketed.ts';

const folder = mkdtempSync(join(tmpdir(), 'waypost-wallets-'));
afterAll(() => rmSync(folder, { recursive: true }));

const at = (name) => join(folder, name);
const openssl = (line) => execFileSync('openssl', line.split(' '), { cwd: folder, stdio: 'pipe' });

const NEW = 'req -x509 -newkey rsa:2048 -days 3650';
openssl(`${NEW} -nodes -keyout ca.key -out ca.pem -subj /CN=Authority`);
openssl(
  `${NEW} -passout pass:sesame -keyout pass.key -out pass.pem -CA ca.pem -CAkey ca.key ` +
    '-subj /UID=pass.example.tickets/CN=Passes/OU=TEAM123456',
);
const googleKey = readFileSync(at('ca.key'), 'utf8');
const account = { client_email: 'wallet@project.iam.example.com', private_key: googleKey };

const ENV = {
  WAYPOST_APPLE_PASS_CERTIFICATE: at('pass.pem'),
  WAYPOST_APPLE_PASS_KEY: readFileSync(at('pass.key'), 'utf8'),
  WAYPOST_APPLE_PASS_KEY_PASSPHRASE: 'sesame',
  WAYPOST_APPLE_WWDR_CERTIFICATE: at('ca.pem'),
  WAYPOST_GOOGLE_WALLET_CREDENTIALS: JSON.stringify(account),
  WAYPOST_GOOGLE_WALLET_ISSUER_ID: '3388000000012345678',
};

const test = testWith(() => ENV);

test('an Apple pass is signed, and offered until the certificate expires', async ({
  site,
  shop,
}) => {
  const order = await resold(shop, await tripWith(shop, { ticketType: 'APPLE_WALLET_URL' }));
  const [{ url, code }] = order.tickets;
  expect((await visit(order.voucherUrl)).html).toContain(url);
  const response = await fetch(url);
  expect(response.headers.get('content-type')).toBe('application/vnd.apple.pkpass');
  const zip = unzipSync(new Uint8Array(await response.arrayBuffer()));
  const text = (name) => Buffer.from(zip[name]).toString();
  const sha1 = (name) => createHash('sha1').update(zip[name]).digest('hex');
  expect(Object.keys(zip).sort()).toEqual(['icon.png', 'manifest.json', 'pass.json', 'signature']);
  expect(JSON.parse(text('manifest.json'))).toEqual({
    'icon.png': sha1('icon.png'),
    'pass.json': sha1('pass.json'),
  });

  writeFileSync(at('signature'), zip.signature);
  function check(manifest) {
    writeFileSync(at('manifest'), manifest);
    openssl('cms -verify -binary -inform DER -in signature -content manifest -CAfile ca.pem');
  }
  check(text('manifest.json'));
  expect(() => check(`${text('manifest.json')} `)).toThrow(/verif/i);

  expect(JSON.parse(text('pass.json'))).toMatchObject({
    formatVersion: 1,
    passTypeIdentifier: 'pass.example.tickets',
    teamIdentifier: 'TEAM123456',
    organizationName: BRANDING.name,
    barcodes: [{ format: 'PKBarcodeFormatQR', message: code }],
    eventTicket: { secondaryFields: [{ key: 'departure' }, { value: `Þóra ${MARKUP}` }] },
  });
  expect(text('pass.json')).toContain(BRANDING.email);
  expect(text('pass.json')).not.toMatch(/fjord|\bEUR\b/i);

  site.setTime('2100-01-01T00:00Z');
  expect((await visit(order.voucherUrl)).html).not.toContain(url);
});

test('a Google link is signed, and fits its limit whatever the names', async ({ shop }) => {
  const long = '氷'.repeat(200);
  const trip = await tripWith(shop, { ticketType: 'GOOGLE_WALLET_URL' }, { name: long });
  const [{ url, code }] = (await resold(shop, trip, { name: long })).tickets;
  const [start, token] = (await visit(url)).location.split('/save/');
  expect([start, token.length <= 1800]).toEqual(['https://pay.google.com/gp/v', true]);
  const [head, body, signature] = token.split('.').map((it) => Buffer.from(it, 'base64url'));
  const signed = Buffer.from(token.slice(0, token.lastIndexOf('.')));
  expect(JSON.parse(head).alg).toBe('RS256');
  expect(verify('sha256', signed, createPublicKey(googleKey), signature)).toBe(true);
  const claims = JSON.parse(body);
  const [{ id: classId }] = claims.payload.eventTicketClasses;
  expect(classId).toMatch(/^3388000000012345678\.\w+$/);
  expect(claims).toMatchObject({
    iss: account.client_email,
    aud: 'google',
    typ: 'savetowallet',
    payload: {
      eventTicketClasses: [
        { issuerName: BRANDING.name, dateTime: { start: '2027-07-10T09:00:00' } },
      ],
      eventTicketObjects: [{ classId, state: 'ACTIVE', barcode: { type: 'QR_CODE', value: code } }],
    },
  });
});

test("a pass is in its order's language", async ({ shop }) => {
  const more = { language: 'de', fields: 'voucherUrl participants { id }' };
  const { voucherUrl, participants } = await shop.book(await translatedTrip(shop), {}, more);
  const response = await fetch(`${voucherUrl}/tickets/${participants[0].id}/apple`);
  const zip = unzipSync(new Uint8Array(await response.arrayBuffer()));
  expect(JSON.parse(Buffer.from(zip['pass.json']).toString()).eventTicket).toMatchObject({
    primaryFields: [{ label: 'Tour', value: 'Gletschertour' }],
    secondaryFields: [{ label: 'Abfahrt', value: '10.07.2027, 09:00' }, { value: 'Gast 1' }],
  });
});

test('both passes have the time and place of a pick-up', async ({ shop }) => {
  const { borg, book } = await withPickups(shop);
  const order = await book(borg);
  const ticket = `${order.voucherUrl}/tickets/${order.participants[0].id}`;
  const zip = unzipSync(new Uint8Array(await (await fetch(`${ticket}/apple`)).arrayBuffer()));
  expect(JSON.parse(Buffer.from(zip['pass.json']).toString())).toMatchObject({
    relevantDate: '2027-07-10T08:15:00.000Z',
    eventTicket: {
      secondaryFields: [{ key: 'pickupTime' }, {}],
      auxiliaryFields: [{ value: 'Borg' }],
    },
  });
  const claims = (await visit(`${ticket}/google`)).location.split('.').at(-2);
  expect(JSON.parse(Buffer.from(claims, 'base64url')).payload).toMatchObject({
    eventTicketClasses: [{ dateTime: { start: '2027-07-10T08:15:00' } }],
    eventTicketObjects: [{ textModulesData: [{ body: 'Borg, Borg street 1' }] }],
  });
});

test.for([
  ['WAYPOST_APPLE_PASS_CERTIFICATE', at('missing.pem')],
  ['WAYPOST_APPLE_PASS_CERTIFICATE', at('ca.pem')],
  ['WAYPOST_APPLE_PASS_KEY', at('ca.key')],
  ['WAYPOST_APPLE_PASS_KEY_PASSPHRASE', ''],
  ['WAYPOST_APPLE_WWDR_CERTIFICATE', at('pass.pem')],
  ['WAYPOST_GOOGLE_WALLET_CREDENTIALS', JSON.stringify({ ...account, private_key: 'none' })],
  ['WAYPOST_GOOGLE_WALLET_ISSUER_ID', ''],
])('a bad %s stops the start by name', async ([name, value], { site }) => {
  await expect(createServer({ env: { ...site.env, [name]: value } })).rejects.toThrow(`${name} `);
});
