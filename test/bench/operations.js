// What is timed. Each operation checks its answer.
import assert from 'node:assert/strict';
import { CAPACITY, callersAt, DEPARTURES, priceOf, TRIPS, VARIANTS } from './shop.js';

const PAGE = 25;

const DETAIL = `query Detail($slug: String!, $day: Date!) { trip(slug: $slug) {
  id name slug
  departures(from: $day, to: $day) {
    id localStartsAt
    offers(pax: [{ type: "ADULT", count: 1 }]) {
      remaining variants { variant { id name } price { amount currency } }
    }
  }
} }`;

const LIST = `query List($after: String) { trips(first: ${PAGE}, after: $after) {
  nodes {
    id name slug labels { id name } lowestPrice { amount currency } nextDeparture { id localStartsAt }
  }
  pageInfo { endCursor }
} }`;

const CREATE_ORDER = `mutation Book($input: CreateOrderInput!) {
  createOrder(input: $input) { id code status total { amount } }
}`;

const PAY = `mutation Pay($input: RecordPaymentInput!) {
  recordPayment(input: $input) { id amount { amount } }
}`;

const indexOf = ({ slug }) => Number(slug.slice('trip-'.length));

let buyers = 0;

export function operationsAt(server, shop) {
  const { storefront, staff } = callersAt(server, shop);
  const { trips, days } = shop;
  const cursors = [];
  /** What the server has acknowledged. */
  const made = { orders: 0, paid: 0 };

  async function detail(n) {
    const [{ slug, departures }, day] = [trips[n % TRIPS], Math.floor(n / TRIPS) % DEPARTURES];
    const found = await storefront(DETAIL, { slug, day: days[day] });
    const [{ id, offers }, ...others] = found.departures;
    assert(id === departures[day].id && others.length === 0, 'Not the departure of that day.');
    assert(offers[0].remaining > 0 && offers[0].remaining <= CAPACITY, 'No places are shown.');
    for (const variant of VARIANTS.keys())
      assert.equal(offers[0].variants[variant].price.amount, `${priceOf(n % TRIPS, variant)}.00`);
  }

  async function list(n) {
    const page = n % (TRIPS / PAGE);
    const { nodes, pageInfo } = await storefront(LIST, { after: cursors[page] });
    if (page === 0 || cursors[page]) cursors[page + 1] = pageInfo.endCursor;
    assert.equal(nodes.length, PAGE);
    for (const trip of nodes) {
      assert.equal(trip.labels.length, 2);
      assert.equal(trip.lowestPrice.amount, `${priceOf(indexOf(trip), 0)}.00`);
      assert.equal(trip.nextDeparture.id, trips[indexOf(trip)].departures[0].id);
    }
  }

  /** One adult, and a new client, on the `place`th of all departures. */
  async function book(place) {
    const [index, variant] = [place % TRIPS, buyers % VARIANTS.length];
    const { id: tripId, departures, products } = trips[index];
    const selection = {
      tripId,
      departureId: departures[Math.floor(place / TRIPS) % DEPARTURES].id,
      pax: [{ type: 'ADULT', count: 1 }],
      items: [{ productId: products[0].id, variantId: products[0].variants[variant].id }],
    };
    const client = { firstName: 'Anna', lastName: 'Berg', email: `buyer${buyers++}@example.com` };
    const order = await storefront(CREATE_ORDER, { input: { selection, client } });
    made.orders++;
    assert.equal(order.status, 'CONFIRMED');
    assert.equal(order.total.amount, `${priceOf(index, variant)}.00`);
    return order;
  }

  async function checkout() {
    const { id: orderId, total } = await book(buyers);
    const payment = await staff(PAY, { input: { orderId, amount: total.amount } });
    made.paid++;
    assert.equal(payment.amount.amount, total.amount);
  }

  /** Fails unless the database holds exactly what was acknowledged, besides `earlier`. */
  async function recount(site, earlier = { orders: 0, paid: 0 }) {
    const { orders, paid, places } = await countOrders(site);
    assert.deepEqual({ orders: orders - earlier.orders, paid: paid - earlier.paid }, made);
    assert.equal(places, orders);
  }

  const createOrder = () => book(buyers);
  return { detail, list, createOrder, hot: () => book(0), book, checkout, recount, staff };
}

export async function countOrders({ sql }) {
  const [counts] = await sql(`SELECT
    (SELECT count(*)::int FROM "Order" WHERE status = 'CONFIRMED') AS orders,
    (SELECT count(*)::int FROM "Order" o JOIN "Payment" p ON p."orderId" = o.id
     WHERE p.amount = o.total AND o.paid = o.total) AS paid,
    (SELECT coalesce(sum(taken), 0)::int FROM "Stock" WHERE kind = 'DEPARTURE') AS places`);
  return counts;
}
