import { holderOf } from '../access/people.ts';
import { condition, MAIL, ordersOf } from '../automations/steps.ts';
import { GUEST, items, Octo, optionOf } from '../octo/client.ts';
import { eventsOf } from '../orders/steps.ts';
import { reseller, scan, sell, tripWith } from '../partners/steps.ts';
import { examplesIn } from '../support/doc-examples.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { admit, mark, party } from './steps.ts';

const outcomesIn = ({ outcome, guests }) => [outcome, ...guests.map((it) => it.outcome)];
const marksOf = async (shop, order) =>
  (await shop.read(order, 'participants { admittedAt noShowAt }')).participants.map((it) =>
    it.admittedAt ? 'in' : it.noShowAt ? 'no-show' : '',
  );

test('one guest or a party, by code or by hand, and back again', async ({ shop }) => {
  const order = await party(shop, await shop.trip(), ['Anna', 'Bo', 'Cy']);
  const gate = await holderOf(shop, ['checkIn']);
  const [anna, bo] = order.participants.map(({ id }) => id);

  expect(await admit(gate, order, { code: order.tickets[0].code.toLowerCase() })).toMatchObject({
    outcome: 'ADMITTED',
    balanceDue: { amount: '300.00', currency: 'EUR' },
    guests: [{ name: 'Anna' }],
  });
  await shop.pay(order, '300');
  expect((await admit(gate, order, { participantIds: [bo] })).balanceDue).toBeNull();
  const rest = await admit(gate, order, { code: order.code });
  expect(outcomesIn(rest)).toEqual(['ADMITTED', 'ALREADY_USED', 'ALREADY_USED', 'ADMITTED']);
  expect((await admit(gate, order)).outcome).toBe('ALREADY_USED');

  await mark(gate, 'undoCheckIn', order, { participantIds: [anna] });
  expect(await marksOf(shop, order)).toEqual(['', 'in', 'in']);
  await mark(gate, 'undoCheckIn', order);
  await mark(gate, 'undoCheckIn', order);
  await admit(gate, order, { code: order.tickets[2].code, wholeParty: true });
  expect(await marksOf(shop, order)).toEqual(['in', 'in', 'in']);
  const events = await eventsOf(shop, order);
  expect(events.filter((it) => it === 'TICKET_CHECKED_IN')).toHaveLength(6);
  expect(events.filter((it) => it === 'TICKET_CHECK_IN_UNDONE')).toHaveLength(2);

  expect((await scan(gate, order.code, { id: order.departureId })).outcome).toBe('UNKNOWN');
  const input = { departureId: order.departureId, orderId: order.id };
  const peek = gate.call('checkInGuests', { input }, 'order { id }');
  expect((await failure(peek)).code).toBe('NOT_AUTHORIZED');
});

test('refusals are answers, and muddled input names its field', async ({ shop }) => {
  const trip = await tripWith(shop);
  const [order, other] = [await party(shop, trip), await party(shop, trip)];
  const elsewhere = { ...order, departureId: trip.departures[1].id };
  expect((await admit(shop.admin, elsewhere)).outcome).toBe('WRONG_DEPARTURE');
  expect((await admit(shop.admin, order, { code: `${order.code}-XXXX` })).outcome).toBe('UNKNOWN');
  await shop.cancel(other);
  expect(await admit(shop.admin, other)).toMatchObject({ outcome: 'CANCELLED', balanceDue: null });

  const participantIds = [order, other].map((it) => it.participants[0].id);
  for (const [field, call] of [
    ['code', () => admit(shop.admin, order, {})],
    ['orderId', () => admit(shop.admin, order, { code: order.code, orderId: order.id })],
    ['participantIds', () => admit(shop.admin, order, { participantIds: [] })],
    ['participantIds[1]', () => admit(shop.admin, order, { participantIds })],
    ['departureId', () => mark(shop.admin, 'markNoShow', elsewhere)],
    ['orderId', () => mark(shop.admin, 'markNoShow', other)],
    ['orderId', () => mark(shop.admin, 'undoCheckIn', order, {})],
  ])
    expect((await failure(call())).field).toBe(field);
  expect(await marksOf(shop, order)).toEqual(['']);
});

test("a scan asks a guest for what they owe, and a reseller's guest for nothing", async ({
  shop,
}) => {
  const trip = await tripWith(shop);
  const { bookingId } = await sell(await reseller(shop), trip);
  await shop.admin.call('issueTickets', { id: bookingId });
  const owed = async (order) => {
    const [{ code }] = (await shop.read(order, 'tickets { code }')).tickets;
    const input = { code, departureId: trip.departures[0].id };
    return (await shop.admin.call('checkIn', { input }, 'balanceDue { amount }')).balanceDue;
  };
  expect(await owed({ id: bookingId })).toBeNull();
  expect(await owed(await shop.book(trip))).toEqual({ amount: '100.00' });
});

test('a scan that is sent later counts once, at its own time', async ({ shop, site }) => {
  const order = await party(shop, await shop.trip());
  site.setTime('2027-07-10T12:00Z');
  const scannedAt = '2027-07-10T08:50:00.000Z';
  const offline = { code: order.tickets[0].code, scanId: 'phone-1', scannedAt };
  const answers = await Promise.all([1, 2, 3].map(() => admit(shop.admin, order, offline)));
  expect(answers.map((it) => it.isRepeat).sort()).toEqual([false, true, true]);
  const guests = [{ name: 'Anna Berg', outcome: 'ADMITTED', admittedAt: scannedAt }];
  for (const answer of answers) expect(answer).toMatchObject({ outcome: 'ADMITTED', guests });

  const rival = { ...offline, scanId: 'phone-2', scannedAt: '2027-07-10T08:55:00Z' };
  const conflict = [{ outcome: 'ALREADY_USED', admittedAt: scannedAt }];
  expect((await admit(shop.admin, order, rival)).guests).toMatchObject(conflict);

  await mark(shop.admin, 'undoCheckIn', order);
  expect(await admit(shop.admin, order, offline)).toMatchObject({ isRepeat: true, guests });
  expect((await admit(shop.admin, order, rival)).guests).toMatchObject(conflict);
  expect(await marksOf(shop, order)).toEqual(['']);
  const reused = admit(shop.admin, order, { ...offline, code: order.code });
  expect((await failure(reused)).code).toBe('IDEMPOTENCY_CONFLICT');

  for (const wrong of ['2031-01-01T00:00:00Z', '1970-01-01T00:00:00Z']) {
    const answer = await admit(shop.admin, order, { orderId: order.id, scannedAt: wrong });
    expect(answer.guests[0].admittedAt).toMatch(/^2027-07-10T12:0/);
    await mark(shop.admin, 'undoCheckIn', order);
  }
});

test('a no-show is marked, unmarked, or comes after all', async ({ shop, site }) => {
  const trip = await shop.trip();
  const order = await party(shop, trip, ['Anna', 'Bo', 'Cy']);
  const [anna, bo, cy] = order.participants.map(({ id }) => ({ participantIds: [id] }));
  await admit(shop.admin, order, anna);
  expect((await failure(mark(shop.admin, 'markNoShow', order, anna))).code).toBe('INVALID_STATUS');
  await mark(shop.admin, 'markNoShow', order);
  expect(await marksOf(shop, order)).toEqual(['in', 'no-show', 'no-show']);
  await mark(shop.admin, 'undoNoShow', order, bo);
  await admit(shop.admin, order, cy);
  expect(await marksOf(shop, order)).toEqual(['in', '', 'in']);

  await party(shop, trip);
  const rest = () => shop.admin.call('markRestAsNoShows', { id: order.departureId }, 'noShows');
  expect((await failure(rest())).code).toBe('INVALID_STATUS');
  site.setTime('2027-07-10T09:05Z');
  expect([await rest(), await rest()]).toEqual([{ noShows: 2 }, { noShows: 2 }]);
});

test('marks outlast a change, but not a move; a new time forgives a no-show', async ({ shop }) => {
  const trip = await tripWith(shop);
  const order = await party(shop, trip, ['Anna', 'Bo']);
  await admit(shop.admin, order, { code: order.tickets[0].code });
  await mark(shop.admin, 'markNoShow', order);
  const more = { orderId: order.id, addParticipants: [{ type: 'ADULT' }] };
  await shop.admin.call('changeOrder', { input: more });
  expect(await marksOf(shop, order)).toEqual(['in', 'no-show', '']);
  const later = { id: order.departureId, input: { startsAt: '2027-07-10T15:00' } };
  await shop.admin.call('rescheduleDeparture', later, '__typename');
  expect(await marksOf(shop, order)).toEqual(['in', '', '']);
  await mark(shop.admin, 'markNoShow', order);
  await shop.admin.call('rescheduleOrder', { id: order.id, departureId: trip.departures[1].id });
  expect(await marksOf(shop, order)).toEqual(['', '', '']);
});

test('a review request skips a party that did not come', async ({ shop, site }) => {
  const recipe = examplesIn('automations.md', 'graphql').find((it) => it.includes('ReviewRequest'));
  const review = await shop.admin.run(recipe);
  const conditions = [condition('NO_SHOWS', 'LARGER_THAN', 0), condition('CHECKED_IN', 'EQUAL', 0)];
  const triggers = [{ event: 'NO_SHOW_MARKED', conditions }];
  const missedYou = await shop.action({ email: MAIL, triggers });
  const trip = await shop.trip();
  const [unscanned, half, absent] = [
    await party(shop, trip),
    await party(shop, trip, ['Anna', 'Bo']),
    await party(shop, trip, ['Cy', 'Di']),
  ];
  await admit(shop.admin, half, { code: half.tickets[0].code });
  for (const order of [half, absent]) await mark(shop.admin, 'markNoShow', order);
  await site.advanceTo('2027-07-11T10:00Z');
  expect((await ordersOf(shop, review)).sort()).toEqual([unscanned.id, half.id]);
  expect(await ordersOf(shop, missedYou)).toEqual([absent.id]);
});

test("OCTO follows a check-in and its undoing, and a no-show's booking stays confirmed", async ({
  shop,
}) => {
  const trip = await tripWith(shop);
  const octo = new Octo(await reseller(shop));
  const departureId = trip.departures[0].id;
  const wish = { ...optionOf(trip), availabilityId: departureId, unitItems: items('ADULT') };
  const { uuid, id } = await octo.post('/bookings', wish);
  await octo.post(`/bookings/${uuid}/confirm`, { contact: GUEST });
  const status = async () => (await octo.get(`/bookings/${uuid}`)).status;
  await admit(shop.admin, { id, departureId });
  expect(await status()).toBe('REDEEMED');
  await mark(shop.admin, 'undoCheckIn', { id, departureId });
  await mark(shop.admin, 'markNoShow', { id, departureId });
  expect(await status()).toBe('CONFIRMED');
});
