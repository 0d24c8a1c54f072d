import { subjectsFor } from '../orders/steps.ts';
import { visit } from '../pages/reading.ts';
import { expect, failure, race, test } from '../support/fixtures.ts';
import { ENTRY, join, line, soldOut, statuses } from './steps.ts';

test('a party joins only what is sold out, once, with what an order needs', async ({ shop }) => {
  const trip = await shop.trip({ capacity: 1 });
  expect(await failure(join(shop, trip))).toMatchObject({ code: 'NOT_SOLD_OUT' });
  const adults = { adults: 2 };
  expect(
    await failure(join(shop, trip, adults, { participants: [{ type: 'ADULT' }] })),
  ).toMatchObject({ code: 'INVALID_INPUT', field: 'participants' });
  const twice = (n) => join(shop, trip, adults, { email: `${n ? 'A' : 'a'}nna@example.com` });
  expect(await race(3, twice)).toEqual({ OK: 1, ALREADY_EXISTS: 2 });
  await shop.admin.call('updateDeparture', { id: trip.departures[0].id, input: { closed: true } });
  expect(await failure(join(shop, trip, adults))).toMatchObject({ code: 'BOOKING_CLOSED' });
});

test('a visitor waits for no more places than they may book', async ({ shop, site }) => {
  const { trip } = await soldOut(shop);
  const limits = { WAYPOST_RATE_LIMITS: 'on', WAYPOST_VISITOR_PLACES: '3', WAYPOST_ROLE: 'api' };
  const as = shop.visitor.at((await site.addServer(limits)).url);
  await join(shop, trip, { adults: 2 }, { as });
  expect((await failure(join(shop, trip, { adults: 2 }, { as }))).code).toBe('RATE_LIMITED');
});

test('customers leave, staff remove, and the rest close at departure', async ({ shop, site }) => {
  const { trip } = await soldOut(shop);
  const entries = [];
  for (let n = 0; n < 4; n++) entries.push(await join(shop, trip));
  const [byPage, byToken, byStaff, last] = entries;
  expect(last.position).toBe(4);
  const [mail] = await shop.mailsFor(byPage);
  expect(mail.subject).toBe('You are on the waiting list: Glacier walk');
  expect(mail.text).toContain(byPage.publicUrl);

  await visit(byPage.publicUrl, {});
  expect((await visit(byPage.publicUrl)).text).toContain('You have left the waiting list.');
  const { nodes } = await shop.admin.call('waitingList', {}, 'nodes { token }');
  expect(new Set(nodes.map(({ token }) => token))).toEqual(new Set([null]));
  await shop.visitor.call('leaveWaitingList', { token: byToken.token });
  const stranger = (await site.shop()).admin;
  const elsewhere = await failure(stranger.call('removeWaitingListEntry', { id: last.id }));
  expect(elsewhere.code).toBe('NOT_FOUND');
  await shop.admin.call('removeWaitingListEntry', { id: byStaff.id });
  expect((await visit(last.publicUrl)).text).toContain('Your place in line 1');

  await site.advanceTo('2027-07-10T09:01Z');
  expect(await statuses(shop)).toEqual(['LEFT', 'LEFT', 'REMOVED', 'CLOSED']);
});

test('a sandbox entry takes no place and gets no mail', async ({ shop }) => {
  const { trip, orders } = await soldOut(shop);
  const as = await shop.key({ environment: 'SANDBOX' });
  const [rehearsal, live] = [await join(shop, trip, {}, { as }), await join(shop, trip)];
  expect(live.position).toBe(1);
  const leaving = as.call('leaveWaitingList', { token: live.token }, ENTRY);
  expect((await failure(leaving)).code).toBe('NOT_FOUND');
  await shop.cancel(orders[0]);
  expect(await statuses(shop)).toEqual(['PENDING']);
  expect(await statuses(shop, { sandbox: true })).toEqual(['PENDING']);
  expect(await subjectsFor(shop, rehearsal)).toEqual([]);
});

test("an entry is exported and erased, also from another's party", async ({ shop }) => {
  const { trip } = await soldOut(shop);
  const email = 'gone@example.com';
  await join(shop, trip, {}, { email });
  const participants = [
    { type: 'ADULT', name: 'Who Stays' },
    { type: 'ADULT', name: 'Who Goes', email },
  ];
  await join(shop, trip, { adults: 2 }, { participants });
  await shop.site.settle();
  expect((await shop.admin.call('exportPersonalData', { email }, '')).waitingList).toMatchObject([
    { status: 'WAITING', contact: { email } },
    { contact: null, participants: [{ name: 'Who Goes' }] },
  ]);
  const report = await shop.admin.call('erasePersonalData', { email }, 'waitingListEntries');
  expect(report.waitingListEntries).toBe(1);
  expect(await line(shop)).toMatchObject([{ position: 1 }]);
  expect(await shop.count('WaitingEntry', `participants::text ~ 'Stays'`)).toBe(1);
  expect(await shop.count('WaitingEntry', `participants::text ~* 'goes|gone'`)).toBe(0);
  expect(await shop.count('Delivery', `recipient = '${email}'`)).toBe(0);
});
