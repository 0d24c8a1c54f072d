import { describe } from 'vitest';
import { boat } from '../orders/steps.ts';
import { expect } from '../support/fixtures.ts';
import { MINUTE, PROVIDERS, test } from './till.ts';

const subjectsOf = (mails) => mails.map(({ subject }) => subject);

describe.for(PROVIDERS)('%s', (name) => {
  test('a success that comes three times, while staff confirm, counts once', async ({ open }) => {
    const till = await open(name);
    const order = await till.order();
    const callback = till.provider.pay(order.paymentLink);
    const [confirmation, ...statuses] = await Promise.all([
      till.shop.admin.call('confirmOrder', { id: order.id }).then(
        () => 'OK',
        ({ code }) => code,
      ),
      ...[1, 2, 3].map(() => till.deliver(callback)),
    ]);
    expect(['OK', 'INVALID_STATUS']).toContain(confirmation);
    expect(statuses).toEqual([200, 200, 200]);
    expect(await till.standing(order)).toBe('CONFIRMED 100.00');
    expect(await till.shop.count('Payment')).toBe(1);
    const subjects = subjectsOf(await till.shop.mailsFor(order));
    expect(subjects.filter((it) => it.includes('is confirmed'))).toHaveLength(1);
    expect((await till.shop.read(order, 'tickets { code }')).tickets).toHaveLength(1);
  });

  test('a failure is told once, and a stale one undoes nothing', async ({ open }) => {
    const till = await open(name);
    const order = await till.order();
    const first = till.provider.decline(order.paymentLink);
    await till.deliver(first);
    await till.deliver(first);
    expect(await till.standing(order)).toBe('PENDING 0.00');
    const link = await till.newLink(order);
    const stale = till.provider.decline(link);
    await till.deliver(till.provider.pay(link));
    expect([await till.deliver(stale), await till.deliver(first)]).toEqual([200, 200]);
    expect(await till.standing(order)).toBe('CONFIRMED 100.00');
    expect(await till.links(order)).toMatchObject([{ status: 'FAILED' }, { status: 'PAID' }]);
    expect(await till.events('PAYMENT_FAILED')).toBe(1);
  });

  test('a wrong amount or currency is left to staff, also by the job', async ({ open, site }) => {
    const till = await open(name);
    const orders = [];
    for (const other of [{ amount: 1 }, { currency: 'USD' }, { currency: 'ZZZ' }]) {
      const order = await till.order();
      const callback = till.provider.pay(order.paymentLink, other);
      expect([await till.deliver(callback), await till.deliver(callback)]).toEqual([200, 200]);
      orders.push(order);
    }
    await site.advance(6 * MINUTE);
    expect(await till.shop.count('Payment')).toBe(0);
    expect(await till.events('PAYMENT_MISMATCH')).toBe(3);
    expect((await till.links(orders[0]))[0].error).toContain('EUR 1.00, where EUR 100.00');
  });

  test("a callback with no reference, or another's, changes nothing", async ({ open }) => {
    const rival = await open(name);
    const theirs = rival.provider.pay((await rival.order()).paymentLink);
    const till = await open(name);
    await till.order();
    // Rapyd's signature covers the address, so it is signed for this one.
    const misdirected = name === 'rapyd' ? till.provider.sign(theirs.body) : theirs;
    const { provider } = till;
    for (const callback of [provider.stranger(), provider.stranger('UNKNOWN1'), misdirected]) {
      expect(await till.deliver(callback)).toBe(200);
    }
    for (const { shop } of [till, rival]) {
      expect(await shop.count('PaymentAttempt', "status = 'OPEN' AND error IS NULL")).toBe(1);
    }
  });

  test('a callback under another key, or under none, is refused', async ({ open }) => {
    const till = await open(name);
    const order = await till.order();
    const callback = till.provider.pay(order.paymentLink);
    const secret = { stripe: 'webhookSecret', straumur: 'hmacKey' }[name] ?? 'secretKey';
    const config = { ...till.provider.config, [secret]: 'fedcba9876543210' };
    if (name === 'teya') config.currency = 'EUR';
    await till.shop.admin.call('setPaymentProvider', { input: { [name]: config } }, 'type');
    for (const bad of [callback, { body: '' }, { body: '{"a":' }, { body: 'null' }]) {
      expect(await till.deliver(bad)).toBe(401);
    }
    expect(await till.standing(order)).toBe('PENDING 0.00');
  });
});

test.for(['stripe', 'rapyd'])('%s signs the bytes, and not for ever', async (name, { open }) => {
  const till = await open(name);
  const order = await till.order();
  const { body } = till.provider.pay(order.paymentLink);
  const odd = body.replace('{', '{  "note" : "caf\\u00E9 🧊",  ');
  const signed = till.provider.sign(odd);
  for (const changed of [odd.replace('caf', 'cbf'), JSON.stringify(JSON.parse(odd))]) {
    expect(await till.deliver({ ...signed, body: changed })).toBe(401);
  }
  const age = { stripe: 6, rapyd: 61 }[name] * MINUTE;
  expect(await till.deliver(till.provider.sign(odd, age))).toBe(401);
  expect(await till.standing(order)).toBe('PENDING 0.00');
  expect(await till.deliver(signed)).toBe(200);
  expect(await till.standing(order)).toBe('CONFIRMED 100.00');
});

test.for([
  [
    'stripe',
    (it, link) =>
      it.event('checkout.session.completed', { ...it.pageOf(link), status: 'complete' }),
  ],
  ['rapyd', (it, link) => it.submit(link, 'PAYMENT_SUCCEEDED', { status: 'ACT' })],
  ['straumur', (it, link) => it.event('Authorization', it.pageOf(link))],
])('at %s, an event that sounds paid need not be', async ([name, event], { open }) => {
  const till = await open(name);
  const order = await till.order();
  expect(await till.deliver(event(till.provider, order.paymentLink))).toBe(200);
  expect(await till.standing(order)).toBe('PENDING 0.00');
});

test.for([
  ['PAY_IN_FULL', '100.00'],
  ['PAY_DEPOSIT', '30.00'],
])(
  'an old attempt that fails and expires after %s changes only itself',
  async ([paymentIntention, paid], { open }) => {
    const till = await open('stripe', { depositPercent: '30', depositDayCount: 30 });
    const { shop, provider } = till;
    const order = await shop.book(await boat(shop), { seats: ['B'] }, { paymentIntention });
    const declined = provider.decline(order.paymentLink);
    await till.deliver(declined);
    await till.deliver(provider.pay(await till.newLink(order)));
    const mails = await shop.mailsFor(order);

    const ended = { ...provider.pageOf(order.paymentLink), status: 'expired' };
    for (const stale of [declined, provider.event('checkout.session.expired', ended)])
      expect(await till.deliver(stale)).toBe(200);
    expect(await till.standing(order)).toBe(`CONFIRMED ${paid}`);
    expect((await till.links(order))[1].status).toBe('PAID');
    expect((await shop.read(order, 'bookings { seats }')).bookings).toEqual([{ seats: ['B'] }]);
    expect(await shop.mailsFor(order)).toHaveLength(mails.length);
  },
);

test("Teya's failure cannot be rewritten as a success", async ({ open }) => {
  const till = await open('teya');
  const order = await till.order();
  const { body } = till.provider.decline(order.paymentLink);
  await till.deliver({ body });
  expect(till.reply).toBe('<PaymentNotification>Accepted</PaymentNotification>');
  await till.deliver({ body: body.replace('status=ERROR', 'status=OK') });
  expect(await till.standing(order)).toBe('PENDING 0.00');
  expect(await till.events('PAYMENT_MISMATCH')).toBe(1);
});

test.for(['stripe', 'straumur'])('a customer is back from %s first', async (name, { open }) => {
  const till = await open(name);
  const order = await till.order();
  const { returnUrl } = till.provider.pageOf(order.paymentLink);
  expect(await till.deliver({ body: 'status=OK' }, returnUrl)).toBe(303);
  expect(await till.standing(order)).toBe('PENDING 0.00');
  till.provider.pay(order.paymentLink);
  expect(await till.deliver({ method: 'GET' }, returnUrl)).toBe(303);
  expect(await till.standing(order)).toBe('CONFIRMED 100.00');
});

test.for(['stripe', 'rapyd', 'straumur'])(
  'the job asks %s about lost news',
  async (name, { open, site }) => {
    const till = await open(name, { holdMinutes: 120 });
    const [paid, left, waiting] = [await till.order(), await till.order(), await till.order()];
    till.provider.pay(paid.paymentLink);
    const ended = { stripe: 'expired', rapyd: 'EXP', straumur: 'Expired' }[name];
    till.provider.pageOf(left.paymentLink).status = ended;
    till.provider.fault = 'DOWN';
    await site.advance(6 * MINUTE);
    expect(await till.standing(paid)).toBe('PENDING 0.00');
    till.provider.fault = undefined;
    await site.advance(7 * MINUTE);
    expect(await till.standing(paid)).toBe('CONFIRMED 100.00');
    expect(await till.links(left)).toMatchObject([{ status: 'EXPIRED' }]);
    expect(await till.links(waiting)).toMatchObject([{ status: 'OPEN' }]);
  },
);

describe('money that arrives after the hold on 3A has expired', () => {
  async function expired(open) {
    const till = await open('teya', { holdMinutes: 15 });
    const seats = [{ row: 3, column: 1, label: '3A' }];
    const map = await till.shop.create('SeatMap', { name: 'Bus', selectionMode: 'MANUAL', seats });
    const products = [{ name: 'Seat', seatMapId: map.id, rates: [{ price: '100' }] }];
    const wish = { trip: await till.shop.trip({ products }), seats: ['3A'] };
    const order = await till.order(wish);
    await till.site.advance(16 * MINUTE);
    expect(await till.standing(order)).toBe('CANCELLED 0.00');
    return { till, order, wish };
  }

  test('takes the seat again while it is free', async ({ open }) => {
    const { till, order, wish } = await expired(open);
    await till.deliver(till.provider.pay(order.paymentLink));
    expect(await till.shop.read(order, 'status bookings { seats }')).toEqual({
      status: 'CONFIRMED',
      bookings: [{ seats: ['3A'] }],
    });
    const next = await till.order(wish).then(
      ({ conflicts }) => conflicts[0],
      (error) => error,
    );
    expect(next.code).toMatch(/SEAT_TAKEN|SOLD_OUT/);
  });

  test('is due back once the seat is resold, and both sides are told', async ({ open, site }) => {
    const { till, order, wish } = await expired(open);
    const second = await till.paidOrder(wish);
    expect(await till.deliver(till.provider.pay(order.paymentLink))).toBe(200);
    expect(await till.standing(order)).toBe('CANCELLED 100.00');
    expect((await till.shop.read(order, 'tickets { code }')).tickets).toEqual([]);
    expect((await till.shop.read(second, 'bookings { seats }')).bookings).toEqual([
      { seats: ['3A'] },
    ]);
    const subjects = subjectsOf(await till.shop.mailsFor(order));
    expect(subjects).toContain(`We owe you a refund for booking ${order.code}`);
    expect(subjects.join()).not.toContain('is confirmed');
    expect(subjectsOf(site.smtp.to('hello@fjord.example'))).toContain(
      `A payment on order ${order.code} needs attention`,
    );
    expect((await till.refund(order)).status).toBe('SUCCEEDED');
    expect(await till.standing(order)).toBe('CANCELLED 0.00');
  });
});
