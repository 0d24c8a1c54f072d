import { change, PARTS } from '../orders/steps.ts';

export const MONEY = `${PARTS} publicUrl tax { amount } cancellationFee { amount }
  adjustments { id kind reason reversedAt amount { amount } tax { amount } }`;

export const PREVIEW = `isAllowed total { amount } difference { amount } balance { amount }
  refundDue { amount } brokenRules { rule code mayOverride isOverridden }`;

export const book = (shop, trip, wish = {}, more = {}) =>
  shop.book(trip, wish, { fields: MONEY, ...more });

export async function paidOrder(shop, trip, wish = {}, more = {}) {
  const order = await book(shop, trip, wish, more);
  await shop.pay(order, order.total.amount);
  return order;
}

export const adjust = (shop, order, amount: string, more = {}) =>
  change(shop, 'adjustOrder', order, { amount, reason: 'Goodwill', ...more }, MONEY);

export const amend = (shop, order, input) => change(shop, 'changeOrder', order, input, MONEY);

export const preview = (shop, order, input) =>
  change(shop, 'previewOrderChange', order, input, PREVIEW);

export const cancel = (shop, { id }, more = {}) =>
  shop.admin.call('cancelOrder', { id, ...more }, MONEY);

/** "total balance", as they stand. */
export async function books(shop, order) {
  const { total, balance } = await shop.read(order);
  return `${total.amount} ${balance.amount}`;
}

/** The data of an order's events of one name. */
export async function eventData(shop, order, name: string) {
  const { timeline } = await shop.read(order, 'timeline { name actorId data }');
  return timeline
    .filter((it) => it.name === name)
    .map(({ data, actorId }) => ({ ...data, actorId }));
}

/** A boat at 100.00 with 11% included, and a lunch at 50.00 with 24% included. */
export async function boatAndLunch(shop, more = {}) {
  const rate = async (percent) =>
    (await shop.create('TaxRate', { name: `VAT ${percent}`, percent })).id;
  const products = [
    { name: 'Boat', taxRateId: await rate('11'), rates: [{ price: '100' }] },
    { name: 'Lunch', taxRateId: await rate('24'), rates: [{ price: '50' }] },
  ];
  const trip = await shop.trip({ products, ...more });
  return { trip, items: trip.products.map(({ id }) => ({ productId: id })) };
}

export async function salesOf(shop) {
  const fields = ['revenue', 'tax', 'cancellationFees', 'adjustments', 'outstanding'];
  const selection = fields.map((it) => `${it} { amount }`).join(' ');
  const [row] = await shop.admin.call('salesReport', { input: { byTrip: false } }, selection);
  return Object.fromEntries(fields.map((it) => [it, row?.[it].amount]));
}
