import { Octo } from '../octo/client.ts';
import { partnerKey } from '../octo/set-up.ts';
import { MARKUP, readPdf, visit } from '../pages/reading.ts';
import { Rest } from '../rest/client.ts';
import { expect, failure, test } from '../support/fixtures.ts';

const NOW = expect.stringMatching(/^2027-01-15T/);
const TERMS = 'acceptedTerms { text acceptedBy acceptedAt } termsToAccept { text version }';
const PARTY = `id code publicUrl voucherUrl waiverToSign { version } tickets { code }
  participants { id name needsWaiver needsGuardian waiverSignatures { text signedBy byGuardian signedAt } }`;
const WAIVER = 'Glaciers are slippery. Þú berð ábyrgð.';

const setTerms = (shop, input) => shop.admin.call('updateWorkspace', { input });
const termsOf = async (shop, { id }, language = 'en') =>
  (
    await shop.visitor.call(
      'trip',
      { id },
      `termsToAccept(language: "${language}") { text version }`,
    )
  ).termsToAccept;
const needs = async (shop, order) =>
  (await shop.read(order, PARTY)).participants.map((it) => it.needsWaiver);

function sign(as, order, index, signedBy, more = {}) {
  const input = {
    participantId: order.participants[index].id,
    version: order.waiverToSign.version,
    signedBy,
    ...more,
  };
  return as.call('signWaiver', { input }, 'name');
}

async function family(shop, more = {}) {
  const trip = await shop.trip({ waiver: WAIVER });
  const participants = [
    { type: 'ADULT', name: 'Dora Ek', email: 'dora@example.com' },
    { type: 'CHILD' },
  ];
  const order = await shop.book(trip, { children: 1 }, { participants, fields: PARTY, ...more });
  return { trip, order, departureId: trip.departures[0].id };
}

test('an order keeps the wording that was accepted, and each is stored once', async ({ shop }) => {
  await setTerms(shop, {
    termsAndConditions: 'No dogs.',
    translations: [{ language: 'de', termsAndConditions: 'Keine Hunde.' }],
  });
  const trip = await shop.trip();
  const { version } = await termsOf(shop, trip, 'de-AT');
  const book = () => shop.book(trip, {}, { acceptedTermsVersion: version });
  const [order] = [await book(), await book()];

  await shop.admin.call('updateTrip', { id: trip.id, input: { termsAndConditions: 'No cats.' } });
  await shop.admin.call('copyTrip', { id: trip.id, input: { name: 'Copy', slug: 'copy' } });
  expect((await termsOf(shop, trip, 'de')).text).toBe('No cats.');
  expect(await shop.read(order, TERMS)).toEqual({
    acceptedTerms: { text: 'Keine Hunde.', acceptedBy: 'Anna Berg', acceptedAt: NOW },
    termsToAccept: null,
  });
  expect(await failure(book())).toMatchObject({
    code: 'TERMS_CHANGED',
    field: 'acceptedTermsVersion',
  });
  expect(await shop.count('AgreementText')).toBe(3);
});

test('a site accepts them through REST, or later on an order of its own', async ({ shop }) => {
  const trip = await shop.trip({ termsAndConditions: 'No dogs.' });
  const key = await shop.key();
  const rest = new Rest(key);
  const { version } = (await rest.send('GET', `/trips/${trip.slug}`)).body.termsToAccept;
  const { body } = await rest.send('POST', '/orders', {
    tripId: trip.id,
    departureId: trip.departures[0].id,
    adults: 1,
    products: [{ productId: trip.products[0].id }],
    client: { firstName: 'Anna', lastName: 'Berg', email: 'anna@example.com' },
    acceptedTermsVersion: version,
  });
  expect(body.termsAcceptedOn).toEqual(NOW);

  const input = { orderId: (await shop.book(trip, {}, { as: key })).id, version };
  expect((await failure((await shop.key()).call('acceptTerms', { input }))).code).toBe('NOT_FOUND');
  expect(
    (await failure((await shop.key({ role: 'GUIDE' })).call('acceptTerms', { input }))).code,
  ).toBe('NOT_AUTHORIZED');
  expect((await key.call('acceptTerms', { input }, TERMS)).acceptedTerms.acceptedBy).toBe(
    'Anna Berg',
  );
});

test('an order with no acceptance stands, and its guest accepts on its page', async ({ shop }) => {
  const trip = await shop.trip();
  const order = await shop.book(trip);
  expect((await visit(order.publicUrl)).text).not.toMatch(/terms|waiver/i);
  await setTerms(shop, { termsAndConditions: 'No dogs.' });
  expect((await visit(order.publicUrl)).text).toContain('have not been accepted yet');

  const url = `${order.publicUrl}/terms`;
  const { hidden } = await visit(url);
  await setTerms(shop, { termsAndConditions: MARKUP });
  const stale = await visit(url, { ...hidden, name: 'Anna B' });
  expect(stale).toMatchObject({ status: 422, text: expect.stringContaining('The text changed') });
  expect(stale.html).not.toContain(MARKUP);
  expect((await visit(url, { ...stale.hidden, name: ' ' })).text).toContain('Type a full name');
  expect((await visit(url, { ...stale.hidden, name: 'Anna B' })).status).toBe(303);
  expect((await visit(url)).text).toContain(`Accepted by Anna B`);
  expect((await shop.read(order, TERMS)).acceptedTerms.text).toBe(MARKUP);
});

test('each traveller signs on the page, and a guardian for a child', async ({ shop }) => {
  const { order } = await family(shop);
  const [adult, child] = order.participants.map(({ id }) => id);
  const url = `${order.publicUrl}/waiver`;
  const send = (participantId, signedBy, name = '') =>
    visit(url, {
      participantId,
      version: order.waiverToSign.version,
      [`${participantId}.signedBy`]: signedBy,
      [`${participantId}.participantName`]: name,
    });
  expect((await visit(order.publicUrl)).text).toContain('Not everyone has signed');

  expect((await send(adult, 'Dora Ek')).status).toBe(303);
  expect((await send(child, 'Dora Ek')).status).toBe(422);
  expect((await send(child, 'pia  ek', 'Pia Ek')).text).toContain("and not the child's");
  const stranger = (await family(shop)).order;
  expect((await send(stranger.participants[0].id, 'Dora Ek')).status).toBe(422);
  expect(await needs(shop, stranger)).toEqual([true, true]);
  await send(child, 'Dora Ek', 'Pia Ek');

  expect((await shop.read(order, PARTY)).participants[1]).toMatchObject({
    name: 'Pia Ek',
    needsWaiver: false,
    waiverSignatures: [{ text: WAIVER, signedBy: 'Dora Ek', byGuardian: true, signedAt: NOW }],
  });
  expect((await visit(url)).buttons).toEqual([]);
  expect((await visit(order.publicUrl)).text).not.toContain('Not everyone has signed');
});

test('a signature outlasts new wording, but not a new name or another trip', async ({ shop }) => {
  const { trip, order } = await family(shop);
  const guide = await shop.key({ role: 'GUIDE' });
  expect((await failure(sign(await shop.key(), order, 0, 'Dora Ek'))).code).toBe('NOT_FOUND');
  await sign(guide, order, 0, 'Dora Ek');
  await sign(guide, order, 1, 'Dora Ek', { participantName: 'Pia Ek' });
  await shop.admin.call('updateTrip', { id: trip.id, input: { waiver: 'New words.' } });
  await shop.admin.call('addParticipant', { input: { orderId: order.id, type: 'ADULT' } });
  expect(await needs(shop, order)).toEqual([false, false, true]);

  await shop.admin.call('updateParticipant', {
    id: order.participants[0].id,
    input: { name: 'Eva Ek' },
  });
  expect(await needs(shop, order)).toEqual([true, false, true]);
  expect((await failure(sign(guide, order, 0, 'Eva Ek'))).code).toBe('TERMS_CHANGED');

  const move = { departureId: (await shop.trip({ waiver: 'Boats rock.' })).departures[0].id };
  await shop.admin.call('changeOrder', { input: { orderId: order.id, move } });
  expect(await needs(shop, order)).toEqual([true, true, true]);
  const moved = await shop.read(order, PARTY);
  expect(moved.participants[1].waiverSignatures[0].text).toBe(WAIVER);
  await shop.cancel(order);
  expect((await failure(sign(guide, moved, 0, 'Eva Ek'))).code).toBe('INVALID_STATUS');
});

test("a reseller's guest signs under the voucher, which leads to no price", async ({ shop }) => {
  const octo = new Octo(await partnerKey(shop));
  const booking = await octo.confirm(await octo.hold(await shop.trip({ waiver: WAIVER })));
  const [order] = (await shop.admin.call('orders', {}, `nodes { ${PARTY} }`)).nodes;
  expect((await visit(order.voucherUrl)).html).toContain(`${order.voucherUrl}/waiver`);
  const url = `${order.voucherUrl}/waiver`;
  const { hidden, html } = await visit(url);
  expect(html).not.toContain('/orders/');
  expect(
    (await visit(url, { ...hidden, [`${hidden.participantId}.signedBy`]: 'Gudrun Vestdal' }))
      .status,
  ).toBe(303);
  await octo.update(booking, { notes: 'Vegan' });
  expect(await needs(shop, order)).toEqual([false]);
  await octo.update(booking, { contact: { fullName: 'Someone Else' } });
  expect(await needs(shop, order)).toEqual([true]);
});

test('check-in and the manifest show who has not signed', async ({ shop }) => {
  const { order, departureId } = await family(shop);
  await sign(shop.admin, order, 0, 'Dora Ek');
  const scan = await shop.admin.call(
    'checkIn',
    { input: { departureId, code: order.tickets[1].code } },
    'outcome needsWaiver',
  );
  expect(scan).toEqual({ outcome: 'ADMITTED', needsWaiver: true });
  const guests = [{ needsWaiver: false }, { needsWaiver: true }];
  const input = { departureId, orderId: order.id };
  expect(await shop.admin.call('checkInGuests', { input }, 'guests { needsWaiver }')).toEqual({
    guests,
  });
  expect(
    await shop.admin.call(
      'manifest',
      { departureId },
      'parties { guests { needsWaiver } } totals { waiversMissing }',
    ),
  ).toEqual({ parties: [{ guests }], totals: { waiversMissing: 1 } });
  const rows = (await shop.admin.call('manifestCsv', { departureId }, '')).split('\r\n');
  expect(rows.slice(0, 3).map((it) => it.split(',').at(-1))).toEqual([
    'Waiver signed',
    'yes',
    'no',
  ]);
  const pdf = await readPdf(
    Buffer.from(await shop.admin.call('manifestPdf', { departureId }, ''), 'base64'),
  );
  expect(pdf.text.match(/Has not signed the waiver/g)).toHaveLength(1);
});

test('export and erasure cover acceptances and signatures', async ({ shop }) => {
  await setTerms(shop, { termsAndConditions: 'No dogs.' });
  const { version } = await termsOf(shop, await shop.trip());
  const email = 'anna@example.com';
  const { order } = await family(shop, { client: { email }, acceptedTermsVersion: version });
  await sign(shop.admin, order, 0, 'Dora Ek');
  await sign(shop.admin, order, 1, 'Dora Ek', { participantName: 'Pia Ek' });
  const [exported] = (await shop.admin.call('exportPersonalData', { email }, '')).orders;
  expect(exported.acceptedTerms).toMatchObject({ text: 'No dogs.', acceptedBy: 'Anna Berg' });
  expect(exported.participants[1].waiverSignatures).toMatchObject([
    { text: WAIVER, signedBy: 'Dora Ek' },
  ]);

  const erase = (address) => shop.admin.call('erasePersonalData', { email: address }, 'orders');
  await erase('dora@example.com');
  expect((await shop.read(order, PARTY)).participants).toMatchObject([
    { waiverSignatures: [] },
    { needsWaiver: false, waiverSignatures: [{ signedBy: '[erased]' }] },
  ]);
  await erase(email);
  const left = await shop.read(order, `${PARTY} ${TERMS}`);
  expect(left.acceptedTerms).toMatchObject({ text: 'No dogs.', acceptedBy: null });
  expect(left.participants.flatMap((it) => it.waiverSignatures)).toEqual([]);
});
