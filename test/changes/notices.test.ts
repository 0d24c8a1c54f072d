import { change, draft, giftCertificate, refund, step, subjectsFor } from '../orders/steps.ts';
import { visit } from '../pages/reading.ts';
import { FLEXIBLE, tripWith } from '../partners/steps.ts';
import { expect, test } from '../support/fixtures.ts';
import { join, soldOut } from '../waiting-list/steps.ts';
import { adjust, amend, book, cancel, paidOrder } from './steps.ts';

const CONFIRMED = 'Booking # is confirmed: Glacier walk';

async function mailAbout(shop, order, words: string) {
  const mails = (await shop.mailsFor(order)).filter(({ subject }) => subject.includes(words));
  expect(mails).toHaveLength(1);
  return mails[0];
}

test('a change of many parts gives one mail, with the old total and the new', async ({ shop }) => {
  const order = await paidOrder(shop, await shop.trip());
  const addParticipants = [{ type: 'ADULT' }, { type: 'CHILD' }];
  await amend(shop, order, {
    addParticipants,
    adjust: { amount: '-10', reason: 'Family' },
    reason: 'As we agreed.',
  });
  const { text } = await mailAbout(shop, order, 'has changed');
  expect(text).toContain('Total before: EUR 100.00\nNew total: EUR 240.00\nReason: As we agreed.');
  expect(text).toMatch(/Family: EUR -10.00.*Balance due: EUR 140.00/s);
});

test('a new meeting point reaches the guest and their calendar, as a cancellation does', async ({
  shop,
}) => {
  const trip = await shop.trip({ meetingPoint: 'Pier 1' });
  const order = await shop.book(trip);
  await shop.site.settle();
  await shop.admin.call('updateTrip', { id: trip.id, input: { meetingPoint: 'Pier 9' } });
  const { text, attachments } = await mailAbout(shop, order, 'has changed');
  expect(text).toContain('New meeting point: Pier 9');
  expect(String(attachments[0].content)).toContain('LOCATION:Pier 9');
  await shop.cancel(order);
  expect(String((await mailAbout(shop, order, 'cancelled')).attachments[0].content)).toContain(
    'STATUS:CANCELLED',
  );
});

test('a refund is announced once, and says where the money went', async ({ shop }) => {
  const [trip, { code }] = [await shop.trip(), await giftCertificate(shop, '100')];
  const byGift = await book(shop, trip, {}, { giftCertificateCode: code });
  await shop.useSandbox();
  const byCard = await shop.book(trip);
  await shop.payAt(byCard.paymentLink);
  for (const [order, words] of [
    [byGift, 'on your gift certificate'],
    [byCard, 'the way that you paid'],
  ]) {
    await refund(shop, order, { amount: '20', lowersPrice: true });
    expect((await mailAbout(shop, order, 'A refund')).text).toMatch(
      new RegExp(`refunded EUR 20.00.*${words}`),
    );
    expect((await subjectsFor(shop, order)).join()).not.toContain('has changed');
  }
});

test('staff can choose silence, which webhooks and their own mail do not keep', async ({
  shop,
  site,
}) => {
  const trip = await tripWith(shop, {}, { capacities: [9, 9, 9] });
  const triggers = [{ event: 'ORDER_UPDATED' }];
  const hook = await shop.action({ webhook: { url: site.receiver.url, secret: 'hush' }, triggers });
  const email = { subject: 'Changed', text: 'Changed' };
  const toStaff = await shop.action({
    email: { ...email, recipientType: 'WORKSPACE_ADMIN' },
    triggers,
  });
  await shop.action({ email, triggers });
  const order = await paidOrder(shop, trip, { adults: 2 });
  const notify = false;
  const [, second, third] = trip.departures;
  await adjust(shop, order, '-5', { notify });
  await change(shop, 'addParticipant', order, { type: 'ADULT', notify });
  await step(shop, 'removeParticipant', order.participants[0], { notify });
  await shop.admin.call('updateTrip', { id: trip.id, input: { meetingPoint: 'Pier 9', notify } });
  await refund(shop, order, { amount: '5', lowersPrice: true, notify });
  await step(shop, 'rescheduleOrder', order, { departureId: second.id, notify });
  await shop.admin.call(
    'moveDeparture',
    { id: second.id, input: { toDepartureId: third.id, notify } },
    '__typename',
  );
  await shop.admin.call(
    'rescheduleDeparture',
    { id: third.id, input: { startsAt: '2027-07-30T10:00', notify } },
    '__typename',
  );
  await cancel(shop, order, { notify });
  expect(await subjectsFor(shop, order)).toEqual([CONFIRMED]);
  for (const action of [hook, toStaff]) expect(await shop.deliveriesOf(action)).toHaveLength(5);
});

test("a draft's changes are nobody's news", async ({ shop }) => {
  const order = await draft(shop, await shop.trip());
  await adjust(shop, order, '-5');
  expect(await subjectsFor(shop, order)).toEqual([]);
  expect((await step(shop, 'checkOutOrder', order)).total.amount).toBe('95.00');
});

test('a corrected address gets the booking, and alone finds it', async ({ shop }) => {
  const order = await shop.book(await shop.trip());
  await shop.site.settle();
  const contact = { firstName: 'Anna', lastName: 'Berg', email: 'Right@example.com' };
  const corrected = await step(shop, 'updateOrder', order, { input: { contact } });
  const lookUp = (email) => shop.visitor.call('orderPublicUrl', { code: order.code, email }, '');
  expect([await lookUp(order.contact.email), await lookUp('right@example.com')]).toEqual([
    null,
    order.publicUrl,
  ]);
  expect((await mailAbout(shop, corrected, 'has changed')).text).toContain(order.publicUrl);
});

test('an agent cannot refund by putting their own address on an order', async ({ shop }) => {
  await shop.useSandbox();
  const order = await shop.book(await tripWith(shop, FLEXIBLE));
  await shop.payAt(order.paymentLink);
  const contact = { firstName: 'An', lastName: 'Agent', email: 'agent@example.com' };
  await (await shop.key({ role: 'AGENT' })).call('updateOrder', {
    id: order.id,
    input: { contact },
  });
  const changes = `${order.publicUrl}/changes`;
  await visit(changes, { change: 'link' });
  const [, key] = (await mailAbout(shop, { contact }, 'Move or cancel')).text.match(/\?key=(\S+)/);
  await visit(changes, { change: 'cancel', key, refund: '10000' });
  expect(await shop.read(order, 'status paymentStatus')).toEqual({
    status: 'CANCELLED',
    paymentStatus: 'REFUND_DUE',
  });
});

test('those who wait hear that their departure is called off, or archived', async ({ shop }) => {
  const { trip } = await soldOut(shop);
  const entry = await join(shop, trip);
  const input = { reason: 'A storm.' };
  await shop.admin.call('cancelDeparture', { id: trip.departures[0].id, input }, '__typename');
  expect((await mailAbout(shop, entry, 'Called off')).text).toMatch(
    /will not run on Saturday,? 10 July.*A storm/s,
  );

  const small = await shop.trip({ capacity: 1 });
  const party = await join(shop, small, { adults: 2 });
  await shop.admin.call('archiveDeparture', { id: small.departures[0].id });
  await shop.site.advance(0);
  await mailAbout(shop, party, 'Called off');
});
