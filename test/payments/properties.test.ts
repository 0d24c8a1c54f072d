import fc from 'fast-check';
import { change, MINUTE, refund, step } from '../orders/steps.ts';
import { expect, test } from '../support/fixtures.ts';
import { CAPACITY, FARES, KAYAK, OrderModel } from './order-model.ts';

const SEED = 20270710;

const BOOKS = `id status total { amount } paid { amount } refunded { amount } balance { amount }
  participants { id } bookings { id }`;

const move = fc.record({
  name: fc.constantFrom(
    ...'book pay pay payOnline refund refund join join leave leave kayak cancel expire'.split(' '),
  ),
  pick: fc.nat(59),
  percent: fc.constantFrom(100, 7, 30, 55, 101),
});

/** Sums that the tables must agree on, whatever happened. It finds the rows that do not. */
const FAULTS = `
  SELECT code FROM "Order" o, LATERAL (SELECT
    (SELECT coalesce(sum(amount), 0) FROM "Payment" WHERE "orderId" = o.id) AS received,
    (SELECT coalesce(sum(refunded), 0) FROM "Payment" WHERE "orderId" = o.id) AS reserved,
    (SELECT coalesce(sum(amount), 0) FROM "Refund" WHERE "orderId" = o.id) AS returned,
    (SELECT sum(total) FROM "Booking" WHERE "orderId" = o.id) AS lines) sums
  WHERE (paid, refunded, refunded, total) <> (received - returned, returned, reserved, lines)
  UNION ALL SELECT key FROM "Stock"
  WHERE taken <> (SELECT coalesce(sum(places), 0) FROM "Hold" WHERE "stockKey" = key)
  UNION ALL SELECT code FROM "PromoCode" p
  WHERE uses <>
    (SELECT count(*) FROM "Order" WHERE "promoCodeId" = p.id AND status <> 'CANCELLED')`;

/** Each makes its move on the model and on the server, and returns both outcomes. */
function movesOn(shop, trip, models) {
  const free = () => models.reduce((left, it) => left - it.places, CAPACITY);
  const share = (whole, percent) => Math.max(1, Math.ceil((whole * percent) / 100));
  return {
    book(_, __, { pick }) {
      const [children, isPromo, byDeposit] = [pick % 2, pick % 3 === 0, pick % 5 < 3];
      const model = new OrderModel(
        ['ADULT', 'CHILD'].slice(0, 1 + children),
        isPromo * 15,
        byDeposit,
      );
      const wish = { children, promoCode: isPromo ? 'SUMMER' : undefined };
      const terms = { paymentIntention: byDeposit ? 'PAY_DEPOSIT' : 'PAY_IN_FULL' };
      const made = shop
        .book(trip, wish, terms)
        .then(({ id }) => models.push(Object.assign(model, { id })));
      return [model.size > free() ? 'SOLD_OUT' : undefined, made];
    },
    pay(model, order, { percent }) {
      const amount = share(model.total - model.paid, percent);
      return [model.pay(amount, free()), shop.pay(order, String(amount))];
    },
    payOnline(model, order) {
      const isDue = model.isOpen && model.balance > 0;
      const link = shop.admin.call('createPaymentLink', { orderId: order.id, inFull: true }, 'url');
      return [isDue ? model.pay(model.balance, 0) : 'INVALID_STATUS', link.then(shop.payAt)];
    },
    refund(model, order, { percent }) {
      const amount = share(model.paid, percent);
      return [model.refund(amount), refund(shop, order, { amount: String(amount) })];
    },
    join(model, order, { pick }) {
      const input = { type: Object.keys(FARES)[pick % 3], bookingIds: [order.bookings[0].id] };
      return [model.join(input.type, free()), change(shop, 'addParticipant', order, input)];
    },
    leave(model, order, { pick }) {
      const index = pick % model.people.length;
      return [model.leave(index), step(shop, 'removeParticipant', order.participants[index])];
    },
    kayak(model, order) {
      const index = model.people.findLastIndex(({ type }) => type !== 'INFANT');
      const participantIds = [order.participants[index].id];
      const input = { productId: trip.products[1].id, participantIds };
      return [model.addKayak(index), change(shop, 'addBooking', order, input)];
    },
    cancel: (model, order) => [model.cancel(), shop.cancel(order)],
    expire() {
      for (const model of models) model.expire();
      return [undefined, shop.site.advance(31 * MINUTE)];
    },
  };
}

test('balance and places add up after any sequence of moves', async ({ site }) => {
  const shop = await site.shop({ currency: 'ISK', depositPercent: '30' });
  await shop.useSandbox();
  await shop.create('PromoCode', { code: 'SUMMER', percentOff: '15' });
  for (const { id } of await shop.admin.call('actions'))
    await shop.admin.call('updateAction', { id, input: { active: false } });
  const rates = Object.entries(FARES).map(([paxType, price]) => ({ paxType, price: `${price}` }));
  const products = [
    { name: 'Tour', rates },
    { name: 'Kayak', rates: [{ price: `${KAYAK}` }] },
  ];
  const met = new Set();

  async function play(sequence) {
    const trip = await shop.trip({ products, capacity: CAPACITY });
    const models = [];
    const moves = movesOn(shop, trip, models);
    const opening = sequence.slice(0, 2).map((it) => ({ ...it, name: 'book' }));
    let orders = [];
    for (const [turn, it] of [...opening, ...sequence].entries()) {
      const at = (it.pick + turn) % models.length;
      const hadExpired = models[at]?.hasExpired;
      const [expected, call] = moves[it.name](models[at], orders[at], it);
      const refusal = await call.then(() => undefined).catch((error) => error.code ?? error);
      expect(refusal, it.name).toBe(expected);
      met.add(refusal ?? it.name);
      if (hadExpired && models[at].isOpen) met.add('revival');

      const filter = { departureId: trip.departures[0].id };
      const { nodes } = await shop.admin.call('orders', { filter }, `nodes { ${BOOKS} }`);
      orders = models.map(({ id }) => nodes.find((order) => order.id === id));
      const keys = ['status', 'total', 'paid', 'refunded', 'balance'];
      expect(orders.map((order) => keys.map((key) => order[key].amount ?? order[key]))).toEqual(
        models.map((model) => keys.map((key) => String(model[key]))),
      );
      const taken = models.reduce((sum, { places }) => sum + places, 0);
      expect(await shop.remaining(trip)).toBe(CAPACITY - taken);
      expect(await site.sql(FAULTS)).toEqual([]);
    }
  }

  const sequences = fc.array(move, { minLength: 14, maxLength: 14 });
  await fc.assert(fc.asyncProperty(sequences, play), {
    seed: SEED,
    numRuns: 10,
    endOnFailure: true,
  });
  // Each of the nine moves has succeeded, an order has come back, and all three refusals were met.
  expect([...met]).toHaveLength(13);
}, 120_000);
