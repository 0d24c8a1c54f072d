import { plain } from '../orders/model/agreement.ts';
import { expect } from '../support/fixtures.ts';
import { waypost } from '../support/process.ts';

export const HEADER = 'Reference,Trip,Departure,Customer,Email,Adults,Total';

/** A row under `HEADER`, for the shop's usual trip. `more` are the cells of further columns. */
export function booking(
  reference,
  { trip = 'Glacier walk', at = '2027-07-10 09:00', adults = 2, total = 160 } = {},
  ...more
) {
  return [
    reference,
    trip,
    at,
    'Anna Berg',
    `${reference}@example.com`,
    adults,
    total,
    ...more,
  ].join();
}

const FIELDS = `id code status createdAt startsAt paymentStatus language balanceDueOn fullyPaidAt
  total { amount } tax { amount } paid { amount } balance { amount } refunded { amount }
  cancellationFee { amount } contact { firstName lastName email phone } pickup { name }
  partner { name } externalReferences { reference } notes { text forGuides }
  participants { id type name } payments { amount { amount } method paidAt }
  bookings { productName variantName quantity seats total { amount } }`;

/** All of a shop's orders, oldest first, with plain numbers for money. */
export async function ordersOf(shop, filter = {}, fields = FIELDS) {
  const { nodes } = await shop.admin.call('orders', { filter, first: 100 }, `nodes { ${fields} }`);
  return plain(nodes).reverse();
}

/** The one order with this old reference. */
export async function found(shop, reference) {
  const all = await ordersOf(shop);
  const [only, ...others] = all.filter((it) =>
    it.externalReferences.some((one) => one.reference === reference),
  );
  expect(others).toEqual([]);
  return only;
}

export async function expectSound(site) {
  await site.advance(0);
  const { stdout } = await waypost(['doctor', '--only', 'data', '--json'], site.env).ended;
  expect(JSON.parse(stdout).findings).toEqual([]);
}
