// What must hold after every step: the model, the orders, their papers and the report agree.

import { expect } from 'vitest';
import { runChecks } from '../../../src/domain/consistency/check.ts';
import { MONEY_CHECKS } from '../../../src/domain/consistency/money-checks.ts';
import { PLACE_CHECKS } from '../../../src/domain/consistency/place-checks.ts';
import { expectJournal } from './journal.ts';
import { roomFor, seatsTaken, usesOf } from './places.ts';
import { chargeOf, isOpen, paidOn, sum, takers } from './prices.ts';

const amounts = (names) => names.replace(/\w+/g, '$& { amount }');

export const LINE = `productName places seats taxPercent ${amounts('total tax')}`;

const ORDER = `id status expired startingOn departureId participants { id type }
  ${amounts('total tax paid refunded balance cancellationFee depositAmount')}
  bookings { id participantIds ${LINE} } adjustments { id kind reversedAt ${amounts('amount')} }
  invoices { ${amounts('total tax')} lines { taxPercent ${amounts('total tax')} } }`;

const REPORT = `tripId orders participants ${amounts('revenue cancellationFees tax paid')}`;

const SUMMARY = `${amounts('sold fees tax owedForGiftCertificates')}
  accounts { account ${amounts('closing')} } taxes { percent ${amounts('beforeTax tax')} }`;

const ENTRY = `id day orderId debit credit ${amounts('amount')}`;

/** Turns each `{ amount }` into a number. */
export function plain(value) {
  if (Array.isArray(value)) return value.map(plain);
  if (typeof value?.amount === 'string') return Number(value.amount);
  if (!value || typeof value !== 'object') return value;
  return Object.fromEntries(Object.entries(value).map(([key, it]) => [key, plain(it)]));
}

const ofPrice = ({ adjustments }) => adjustments.filter(({ kind }) => kind !== 'CANCELLATION');

/** The server chooses ids and benches, and the model takes its word for them. */
function adopt(order, real) {
  for (const [at, it] of order.people.entries()) it.id = real.participants[at]?.id;
  for (const [at, it] of order.adjustments.entries()) it.id = ofPrice(real)[at]?.id;
  for (const [at, line] of order.lines.entries()) {
    line.id = real.bookings[at]?.id;
    line.given = line.product.seats === 'benches' ? real.bookings[at]?.seats : [];
  }
}

function expectOrder(order, real) {
  expect({ ...real, adjustments: ofPrice(real) }).toMatchObject({
    status: order.status,
    expired: order.hasExpired ?? false,
    departureId: order.departure.id,
    total: order.total,
    paid: paidOn(order),
    refunded: order.refunded,
    balance: chargeOf(order) - paidOn(order),
    cancellationFee: order.fee,
    depositAmount: order.deposit ?? null,
    participants: order.people.map(({ type }) => ({ type })),
    bookings: order.lines.map(({ product, people, picked, given, tax, taxAmount, total }) => ({
      productName: product.name,
      participantIds: people.map(({ id }) => id),
      places: takers(people).length,
      seats: [...picked.map(({ label }) => label), ...given],
      taxPercent: String(tax.percent),
      tax: taxAmount,
      total,
    })),
    adjustments: order.adjustments.map(({ kind, amount, isReversed }) => ({
      kind,
      amount,
      reversedAt: isReversed ? expect.any(String) : null,
    })),
  });
}

/** Whatever the model says: everyone has a main product, and a bench of their own where due. */
function expectPlaces(world, order, real) {
  const main = order.departure.trip.products.filter((it) => !it.isExtra).map(({ name }) => name);
  const served = real.bookings.flatMap((it) =>
    main.includes(it.productName) ? it.participantIds : [],
  );
  expect(served).toEqual(expect.arrayContaining(takers(real.participants).map(({ id }) => id)));
  for (const { productName, seats, places } of real.bookings)
    if (productName === 'Deck') expect(seats).toHaveLength(places);
  const taken = seatsTaken(world, order);
  const own = real.bookings.flatMap(({ seats }) => seats);
  expect([...new Set(own)].filter((it) => !taken.has(it))).toEqual(own);
}

/** `{ 24: { total, tax } }`, without the rates that come to nothing. */
function byRate(lines) {
  const rates = [0, 11, 24].map((percent) => {
    const own = lines.filter(({ taxPercent }) => Number(taxPercent) === percent);
    return [percent, { total: sum(own, (it) => it.total), tax: sum(own, (it) => it.tax) }];
  });
  return Object.fromEntries(rates.filter(([, { total, tax }]) => total !== 0 || tax !== 0));
}

/** The API does not tell how an adjustment is shared among the rates. */
const SHARES = `
  SELECT o.id, a->>'kind' = 'CANCELLATION' AS "isFee", (s->>'taxRate')::float / 10000 AS "taxPercent",
    (s->>'total')::int AS total, (s->>'tax')::int AS tax
  FROM "Order" o, jsonb_array_elements(adjustments) a, jsonb_array_elements(a->'shares') s
  WHERE "workspaceId" = $1 AND a->>'reversedAt' IS NULL`;

/** Returns the tax in what the order is charged. */
function expectPapers(order, real, shares) {
  const own = shares.filter(({ id, isFee }) => id === order.id && isFee !== isOpen(order));
  const charged = [...(isOpen(order) ? real.bookings : []), ...own];
  const tax = sum(charged, (it) => it.tax);
  expect(sum(charged, (it) => it.total)).toBe(chargeOf(order));
  if (isOpen(order)) expect(real.tax).toBe(tax);
  for (const [percent, rate] of Object.entries(byRate(charged))) {
    // Each line and each share is rounded by itself.
    const exact = (rate.total * percent) / (100 + Number(percent));
    expect(Math.abs(rate.tax - exact), `tax at ${percent}%`).toBeLessThanOrEqual(charged.length);
    expect(Math.min(rate.total, rate.tax), `the sum at ${percent}%`).toBeGreaterThanOrEqual(0);
  }

  const isBilled = order.status !== 'PENDING' || order.isBilled;
  expect(byRate(real.invoices.flatMap(({ lines }) => lines))).toEqual(
    byRate(isBilled ? charged : []),
  );
  for (const { lines, ...paper } of real.invoices)
    expect(paper).toEqual({ total: sum(lines, (it) => it.total), tax: sum(lines, (it) => it.tax) });
  return tax;
}

function expectReport(world, rows, taxes) {
  for (const trip of new Set(world.departures.map((it) => it.trip))) {
    const own = world.orders.filter((it) => it.departure.trip === trip && it.status !== 'PENDING');
    const sold = own.filter(isOpen);
    const none = { orders: 0, participants: 0, revenue: 0, cancellationFees: 0, tax: 0, paid: 0 };
    expect(rows.find(({ tripId }) => tripId === trip.id) ?? none, trip.name).toMatchObject({
      orders: sold.length,
      participants: sum(sold, ({ people }) => people.length),
      revenue: sum(own, chargeOf),
      cancellationFees: sum(own, ({ fee }) => fee),
      tax: sum(own, (it) => taxes.get(it)),
      paid: sum(own, (it) => (isOpen(it) ? paidOn(it) : Math.min(paidOn(it), it.fee))),
    });
  }
}

function expectRoom(world, trips) {
  const departures = trips.flatMap((it) => it.departures);
  for (const departure of world.departures.filter((it) => !it.hasLeft && !it.calledOff)) {
    const { offers } = departures.find(({ id }) => id === departure.id);
    for (const product of departure.trip.products) {
      const { remaining } = offers.find((it) => it.product.id === product.id);
      expect(remaining ?? Infinity, product.name).toBe(roomFor(world, departure, product));
    }
  }
}

/** Returns the orders as the server has them. */
export async function expectAgreement(world, { shop, giftCode, services, accountant }) {
  const { admin, site } = shop;
  await site.settle();
  const query = `query ($code: String!) {
    orders(first: 100) { nodes { ${ORDER} } }
    salesReport { ${REPORT} }
    journalSummary(input: {}) { ${SUMMARY} }
    journalEntries(first: 1000) { nodes { ${ENTRY} } pageInfo { hasNextPage } }
    giftCertificate(code: $code) { balance { amount } }
    promoCodes { code uses }
    trips { nodes { departures { id offers { product { id } remaining } } } }
  }`;
  const [answer, shares, findings] = await Promise.all([
    admin.runAll(query, { code: giftCode }).then(plain),
    site.sql(SHARES, [shop.id]),
    runChecks(services, { ...PLACE_CHECKS, ...MONEY_CHECKS }),
  ]);
  expect(findings).toEqual([]);
  const real = answer.orders.nodes.filter(({ departureId }) => departureId).reverse();
  expect(real.map(({ id }) => id)).toEqual(world.orders.map(({ id }) => id));
  for (const [at, order] of world.orders.entries()) adopt(order, real[at]);

  const taxes = new Map();
  for (const [at, order] of world.orders.entries()) {
    expectOrder(order, real[at]);
    if (isOpen(order)) expectPlaces(world, order, real[at]);
    taxes.set(order, expectPapers(order, real[at], shares));
  }
  expectReport(world, answer.salesReport, taxes);
  expectJournal(world, answer, accountant);
  await accountant.letDaysPass();
  expectRoom(world, answer.trips.nodes);
  expect(answer.giftCertificate.balance).toBe(world.gift);
  for (const { code, uses } of answer.promoCodes) expect(uses, code).toBe(usesOf(world, code));
  return real;
}
