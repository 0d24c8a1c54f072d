import { summaryOf } from '../books/steps.ts';
import { plain } from '../orders/model/agreement.ts';
import { download, readPdf, visit } from '../pages/reading.ts';
import { load, problemsOf, save, UNCHANGED } from '../spreadsheets/files.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { expectSound } from './steps.ts';

const FILE = [
  'Gift card code,Initial value,Remaining balance,Issue date,Expiry date,Purchaser,Email,Recipient,Status',
  'xmas2026-0042,200,130.50,2026-12-01,2027-01-15,Anna Berg,anna@example.com,Jon,Partially redeemed',
  'SPENT-000001,50,,2026-03-01,,,,,Redeemed',
  'LAPSED-00001,80,80,2024-01-01,2026-01-01,,,,',
];

const read = async (shop, code) =>
  plain(
    await shop.visitor.call(
      'giftCertificate',
      { code },
      'amount { amount } balance { amount } expiresOn recipientName',
    ),
  );

test('it is spent at once under its old code, and the books stay right', async ({ shop, site }) => {
  const trip = await shop.trip();
  expect(await load(shop, 'GiftCertificates', FILE)).toMatchObject({ created: 3 });
  expect(await read(shop, 'Xmas2026-0042')).toEqual({
    amount: 200,
    balance: 130.5,
    expiresOn: '2027-01-15',
    recipientName: 'Jon',
  });
  expect(await summaryOf(shop)).toMatchObject({ owedForGiftCertificates: 210.5, payments: 0 });
  await site.advance(0);
  expect(await shop.count('Delivery')).toBe(0);

  const order = await shop.book(trip, {}, { giftCertificateCode: 'xmas2026-0042' });
  expect(order.balance.amount).toBe('0.00');
  await shop.admin.call('refundOrder', { input: { orderId: order.id, amount: '10' } });
  expect(await load(shop, 'GiftCertificates', FILE)).toMatchObject(UNCHANGED);
  expect((await read(shop, 'xmas2026-0042')).balance).toBe(40.5);
  expect(await summaryOf(shop)).toMatchObject({ owedForGiftCertificates: 120.5, sold: 100 });
  await expectSound(site);

  const other = await site.shop();
  const file = await save(shop, 'GiftCertificates');
  expect(await load(other, 'GiftCertificates', file)).toMatchObject({ created: 3 });
  expect(await save(other, 'GiftCertificates')).toBe(file);
});

test('one that is used up or has expired pays nothing, until a file gives it longer', async ({
  shop,
}) => {
  const trip = await shop.trip();
  await load(shop, 'GiftCertificates', FILE);
  const spend = (giftCertificateCode) => shop.book(trip, {}, { giftCertificateCode });
  expect((await failure(spend('SPENT-000001'))).message).toContain('used up');
  expect((await failure(spend('LAPSED-00001'))).message).toContain('expired');
  const { publicUrl } = await shop.book(trip, {}, { language: 'de' });
  expect(
    (await visit(`${publicUrl}/payments/gift-certificate`, { code: 'LAPSED-00001' })).text,
  ).toContain('am 1. Januar 2026 abgelaufen');
  const { order } = await shop.admin.call(
    'giftCertificate',
    { code: 'LAPSED-00001' },
    'order { publicUrl }',
  );
  const { text } = await readPdf(await download(`${order.publicUrl}/gift-certificate.pdf`));
  expect(text).toContain('Valid until 1 January 2026');
  expect(await load(shop, 'GiftCertificates', ['Code,Expires on', 'LAPSED-00001,-'])).toMatchObject(
    { created: 0, updated: 1 },
  );
  expect((await spend('LAPSED-00001')).paid.amount).toBe('80.00');
});

test('a bad row is named', async ({ shop }) => {
  const file = [
    'Code,Balance',
    'GOOD-CODE-1,10',
    'A1,10',
    'NO-BALANCE,',
    'TWICE-0001,10',
    'twice 0001,20',
  ];
  expect(await problemsOf(shop, 'GiftCertificates', file)).toEqual([
    '3 Code: must have at least 4 letters or digits.',
    '4 Balance: is required.',
    expect.stringMatching(/^6 Code: contradicts row 5/),
  ]);
  expect(await shop.count('GiftCertificate')).toBe(0);
  expect(await load(shop, 'GiftCertificates', file, { skipBadRows: true })).toMatchObject({
    created: 1,
  });
});
