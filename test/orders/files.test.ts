import { address, MAIL } from '../automations/steps.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { change, PARTS, step } from './steps.ts';

function upload(shop, order, filename: string, more = {}, bytes = Buffer.from(filename)) {
  const input = { filename, content: bytes.toString('base64'), ...more };
  return change(shop, 'addOrderFile', order, input, 'id size');
}

test("a mail carries its own order's files: those on bookings, or all", async ({ shop, site }) => {
  const trip = await shop.trip();
  const order = await shop.book(trip, { adults: 2 }, { fields: PARTS });
  await upload(shop, await shop.book(trip), 'other.txt');
  await upload(shop, order, 'terms.txt');
  await upload(shop, order, 'voucher.txt', { bookingId: order.bookings[0].id });
  await upload(shop, order, 'visa.txt', { participantId: order.participants[0].id });
  await step(shop, 'removeParticipant', order.participants[1]);

  async function attached(...attachments) {
    const to = address();
    const triggers = [{ manual: 'ORDER_TOP_MENU' }];
    const action = await shop.action({ triggers, email: { ...MAIL, to: [to], attachments } });
    await change(shop, 'runAction', order, { actionId: action.id }, 'id');
    await site.settle();
    return site.smtp.to(to)[0].attachments.map(({ content }) => String(content));
  }
  const all = ['terms.txt', 'voucher.txt', 'visa.txt'];
  expect(await attached('BOOKING_ATTACHMENTS')).toEqual(['voucher.txt']);
  expect(await attached('EXTERNAL_ATTACHMENTS')).toEqual(all);
  expect(await attached('BOOKING_ATTACHMENTS', 'EXTERNAL_ATTACHMENTS')).toEqual(all);
});

test('a file is read back and deleted, in its own workspace only', async ({ shop, site }) => {
  const order = await shop.book(await shop.trip());
  const { id } = await upload(shop, order, 'kort.txt');
  const read = (caller) => caller.call('orderFileContent', { id }, '');
  expect(atob(await read(shop.admin))).toBe('kort.txt');
  expect((await failure(read((await site.shop()).admin))).code).toBe('NOT_FOUND');
  await shop.admin.call('deleteOrderFile', { id });
  expect((await failure(upload(shop, order, 'a', { bookingId: id }))).field).toBe('bookingId');
  expect((await failure(upload(shop, order, 'a', { content: '%' }))).field).toBe('content');
  expect(await shop.read(order, 'files { id }')).toEqual({ files: [] });
});

test("an order's files may be 20 MB together", async ({ shop }) => {
  const order = await shop.book(await shop.trip());
  await upload(shop, order, 'small.bin', {}, Buffer.alloc(1));
  const refusal = await failure(upload(shop, order, 'big.bin', {}, Buffer.alloc(20 * 1024 ** 2)));
  expect(refusal).toMatchObject({ code: 'TOO_LARGE', field: 'content' });
  expect(await shop.read(order, 'files { size }')).toEqual({ files: [{ size: 1 }] });
});
