// The books of the orders that release 0.1.0 stored.
import { expect, test } from 'vitest';
import { entriesOf, summaryOf } from '../books/steps.ts';
import { notesOn, upgrade } from './upgrade.ts';

const { ids, answers } = notesOn('orders');

const cents = (...amounts) => amounts.reduce((sum, it) => sum + Math.round(it * 100), 0);

test('they are in the journal on their own days, and in the till under their staff', async () => {
  const shop = await upgrade('orders');
  const { admin } = shop;
  const entriesFor = (name: string) => entriesOf(shop, { orderId: ids.orders[name] });
  expect
    .soft(await entriesFor('past'))
    .toEqual([
      '2026-06-01 SALE CUSTOMERS TRIPS_NOT_RUN 80.00',
      '2026-06-01 PAYMENT MONEY_AT_PROVIDERS CUSTOMERS 80.00',
      '2026-06-02 TRIP_RUN TRIPS_NOT_RUN SALES 80.00',
    ]);
  expect
    .soft(await entriesFor('partner'))
    .toEqual([
      '2026-06-04 SALE RESELLERS TRIPS_NOT_RUN 63.06',
      '2026-06-04 SALE_TAX RESELLERS TAX 6.94',
      '2026-06-04 PAYMENT MONEY_BY_HAND RESELLERS 30.00',
    ]);
  for (const name of ['sandbox', 'draft', 'pending', 'expired'])
    expect.soft(await entriesFor(name), name).toEqual([]);

  const { sold, fees, tax, owedForGiftCertificates, payments, refunds } = await summaryOf(shop);
  const reported = (figure: string) => cents(...answers.sales.map((it) => it[figure]));
  expect.soft(cents(sold, fees, tax)).toBe(reported('revenue'));
  expect.soft(cents(tax)).toBe(reported('tax'));
  expect.soft(owedForGiftCertificates).toBe(50);
  expect.soft(await shop.sql('SELECT FROM "UnpostedChange"')).toEqual([]);
  expect.soft(await shop.doctor()).toEqual({});

  const row = 'received { amount } refunded { amount }';
  const { totals } = await admin.call('takings', {}, `totals { ${row} }`);
  expect
    .soft(totals)
    .toEqual([
      { received: { amount: payments.toFixed(2) }, refunded: { amount: refunds.toFixed(2) } },
    ]);
  const [key] = await shop.sql(`SELECT id FROM "ApiKey" WHERE role = 'ADMIN'`);
  const handled = async (name: string) => {
    const fields = 'payments { actorId } refunds { actorId byHand }';
    const order = await admin.call('order', { id: ids.orders[name] }, fields);
    return [...order.payments, ...order.refunds];
  };
  expect.soft(await handled('partner')).toEqual([{ actorId: key.id }]);
  expect
    .soft(await handled('refunded'))
    .toEqual([{ actorId: null }, { actorId: key.id, byHand: false }]);
});
