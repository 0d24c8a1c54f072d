import { expect, failure, race, test } from '../support/fixtures.ts';
import {
  DAY,
  ENROLLMENT,
  enroll,
  forgetEnrollments,
  HOUR,
  plan,
  read,
  someone,
  step,
  totalsOf,
} from './steps.ts';

test.afterEach(forgetEnrollments);

const subjectsFor = async (shop, enrollment) =>
  (await shop.mailsFor(enrollment))
    .map(({ subject }) => subject)
    .filter((it) => it.startsWith('Club'));

test('a plan is made from its type alone, and a customer enrolls in it', async ({ shop }) => {
  const product = await shop.admin.call(
    'createProduct',
    { product: { type: 'PLAN_PRODUCT' } },
    '_id',
  );
  const productId = product._id;
  const { token } = await shop.visitor.call('loginAsGuest', {}, 'token');
  const guest = shop.visitor.with({ authorization: `Bearer ${token}` });
  const attempt = () => failure(enroll(shop, { id: productId }, { as: guest }));
  expect((await attempt()).message).toContain('has no terms yet');
  expect(await shop.visitor.call('plans')).toEqual([]);

  const setPlan = (terms) =>
    shop.admin.call(
      'updateProductPlan',
      { productId, plan: terms },
      'plan { billingInterval billingIntervalCount }',
    );
  await setPlan({ billingInterval: 'MONTH', billingIntervalCount: 2 });
  expect(await attempt()).toMatchObject({
    code: 'INVALID_INPUT',
    field: 'enrollment.productId',
    message: expect.stringContaining('no price'),
  });
  expect((await setPlan({ price: '12.50' })).plan).toEqual({
    billingInterval: 'MONTH',
    billingIntervalCount: 2,
  });

  const { id } = await enroll(shop, { id: productId }, { as: guest, quantity: 2 });
  const fields =
    '_id product { texts { title } } periods { order { orderNumber total { amount } } }';
  const me = await guest.call('me', {}, `enrollments { ${fields} }`);
  expect(me.enrollments).toMatchObject([
    {
      _id: id,
      product: { texts: { title: 'Plan' } },
      periods: [{ order: { total: { amount: '25.00' } } }],
    },
  ]);
});

test('bad input names its cause, and leaves nothing', async ({ shop }) => {
  const [ticket] = (await shop.trip()).products;
  const club = await plan(shop);
  const gone = await plan(shop);
  await shop.admin.call('archiveProduct', { id: gone.id });
  const faults = await Promise.all(
    [
      plan(shop, { billingIntervalCount: 0 }),
      plan(shop, { billingInterval: undefined }),
      plan(shop, { price: '1.001' }),
      plan(shop, { pass: { tripIds: [] } }),
      plan(shop, { pass: { tripIds: [club.id], percentOff: '5' } }),
      shop.admin.call('updateProductPlan', {
        productId: ticket.id,
        plan: { billingInterval: 'DAY' },
      }),
      enroll(shop, ticket),
      enroll(shop, gone),
      enroll(shop, club, { quantity: 0 }),
      enroll(shop, club, { client: undefined }),
      enroll(shop, club, { currency: 'USD' }),
    ].map(failure),
  );
  expect(faults.map(({ code, field }) => `${code} ${field}`)).toEqual([
    'INVALID_INPUT product.plan.billingIntervalCount',
    'INVALID_INPUT plan.billingInterval',
    'INVALID_INPUT plan.price',
    'INVALID_INPUT product.plan.pass',
    'NOT_FOUND plan.pass.tripIds[0]',
    'INVALID_INPUT productId',
    'INVALID_INPUT enrollment.productId',
    'INVALID_INPUT enrollment.productId',
    'INVALID_INPUT enrollment.quantity',
    'INVALID_INPUT enrollment.client',
    'INVALID_INPUT enrollment.productId',
  ]);
  expect([
    await shop.count('Product'),
    await shop.count('Enrollment'),
    await shop.count('Client'),
  ]).toEqual([3, 0, 0]);
});

test('a bought plan starts when it is paid, with an ordinary invoice and mails', async ({
  shop,
}) => {
  await shop.useSandbox();
  const { id: taxRateId } = await shop.create('TaxRate', {
    name: 'VAT',
    percent: '24',
    included: false,
  });
  const { id: productId } = await plan(shop, { trialIntervalCount: 1 }, { taxRateId });
  const input = { productId, client: someone(), idempotencyKey: 'k' };
  const buy = () =>
    shop.visitor.call(
      'buyPlan',
      { input },
      `id status total { amount } paymentLink { url } enrollment { ${ENROLLMENT} }`,
    );
  const [order, again] = await Promise.all([buy(), buy()]);
  expect(again.id).toBe(order.id);
  expect(order).toMatchObject({
    status: 'PENDING',
    total: { amount: '12.40' },
    enrollment: { status: 'INITIAL', isValidForActivation: false },
  });

  await shop.payAt(order.paymentLink);
  expect(await read(shop, order.enrollment)).toMatchObject({
    status: 'ACTIVE',
    isValidForActivation: true,
  });
  const invoice = await shop.admin.call(
    'issueInvoice',
    { input: { orderId: order.id } },
    'total { amount } lines { description }',
  );
  expect(invoice).toEqual({
    total: { amount: '12.40' },
    lines: [{ description: expect.stringMatching(/^Club: 2027-\d\d-\d\d – 2027/) }],
  });
  expect(await subjectsFor(shop, order.enrollment)).toEqual(['Club: Active']);
});

test('a customer cannot give themselves access to what is unpaid', async ({ shop, site }) => {
  const [as, stranger] = [await shop.key(), await shop.key()];
  const product = await plan(shop, { graceDays: 7 });
  const made = await enroll(shop, product, { as });
  expect(made).toMatchObject({
    status: 'INITIAL',
    isValidForActivation: false,
    periods: [{ order: { status: 'CONFIRMED' } }],
  });
  const codes = await Promise.all(
    [
      step(as, 'resumeEnrollment', made),
      step(as, 'pauseEnrollment', made),
      step(as, 'activateEnrollment', made),
      enroll(shop, product, { as, startsAt: '2027-01-01T00:00:00Z' }),
      step(stranger, 'terminateEnrollment', made),
    ].map(async (call) => (await failure(call)).code),
  );
  expect(codes).toEqual([
    'INVALID_STATUS',
    'INVALID_STATUS',
    'NOT_AUTHORIZED',
    'NOT_AUTHORIZED',
    'NOT_FOUND',
  ]);
  expect(await step(stranger, 'enrollment', made)).toBeNull();
  await shop.pay(made.periods[0].order, '9.99');
  expect((await read(shop, made)).isValidForActivation).toBe(false);

  await site.advance(32 * DAY);
  expect(await read(shop, made)).toMatchObject({
    status: 'TERMINATED',
    periods: [{ order: { status: 'CANCELLED' } }],
  });
  expect(await subjectsFor(shop, made)).toEqual([]);
});

test('a trial has no order, is given once, and then access waits for the payment', async ({
  shop,
  site,
}) => {
  const [as, client] = [await shop.key(), someone()];
  const product = await plan(shop, { trialInterval: 'WEEK', trialIntervalCount: 2 });
  const made = await enroll(shop, product, { as, client });
  expect(made).toMatchObject({
    status: 'ACTIVE',
    isValidForActivation: true,
    periods: [{ isTrial: true, order: null }],
  });
  expect(Date.parse(made.periods[0].end) - Date.parse(made.periods[0].start)).toBe(14 * DAY);
  expect(await enroll(shop, product, { as, client })).toMatchObject({
    status: 'INITIAL',
    periods: [{ isTrial: false }],
  });

  await site.advance(14 * DAY + HOUR);
  const billed = await read(shop, made);
  expect([totalsOf(billed), billed.isValidForActivation]).toEqual([[null, '10.00'], false]);
  await shop.pay(billed.periods[1].order, '10');
  expect((await read(shop, made)).isValidForActivation).toBe(true);
});

test('an unpaid renewal has its grace, then pauses, and paying it reactivates', async ({
  shop,
  site,
}) => {
  await shop.useSandbox();
  const as = await shop.key();
  const made = await enroll(shop, await plan(shop, { billingInterval: 'WEEKS', graceDays: 3 }), {
    as,
  });
  await shop.payAt(made.periods[0].order.paymentLink);
  await site.advance(7 * DAY + HOUR);
  const renewed = await read(shop, made);
  const { order } = renewed.periods[1];
  expect([renewed.isValidForActivation, order.status, typeof order.paymentLink.url]).toEqual([
    true,
    'PENDING',
    'string',
  ]);

  await site.advance(3 * DAY + HOUR);
  expect(await read(shop, made)).toMatchObject({
    status: 'PAUSED',
    pauseReason: 'OVERDUE',
    isValidForActivation: false,
  });
  expect((await failure(step(as, 'resumeEnrollment', made))).message).toContain('overdue');
  const notice = (await shop.mailsFor(made)).find(({ subject }) => subject === 'Club: Paused');
  expect(notice.text).toMatch(/10\.00.* is overdue[\s\S]*\/payments/);

  await site.advance(30 * DAY);
  await shop.pay(order, '10');
  const back = await read(shop, made);
  expect([back.status, back.isValidForActivation, totalsOf(back).length]).toEqual([
    'ACTIVE',
    true,
    3,
  ]);
  expect(site.clock.now() - Date.parse(back.periods[2].start)).toBeLessThan(HOUR);
});

test('a pause bills nothing, and only staff lift their own', async ({ shop, site }) => {
  const as = await shop.key();
  const made = await enroll(shop, await plan(shop, { price: '0' }), { as });
  expect(await step(as, 'pauseEnrollment', made)).toMatchObject({
    pauseReason: 'CUSTOMER',
    isValidForActivation: false,
  });
  expect(await step(as, 'resumeEnrollment', made)).toMatchObject({
    status: 'ACTIVE',
    periods: [{}],
  });
  await step(shop.admin, 'pauseEnrollment', made);
  await site.advance(100 * DAY);
  expect(await failure(step(as, 'resumeEnrollment', made))).toMatchObject({
    code: 'NOT_AUTHORIZED',
  });
  expect(await step(shop.admin, 'resumeEnrollment', made)).toMatchObject({
    isValidForActivation: true,
    periods: [{}, {}],
  });
});

test("an ending at the period's end keeps access until then, and can be taken back", async ({
  shop,
  site,
}) => {
  const product = await plan(shop);
  const [leaving, staying] = [await enroll(shop, product), await enroll(shop, product)];
  for (const it of [leaving, staying])
    expect(await step(shop.admin, 'terminateEnrollment', it, { atPeriodEnd: true })).toMatchObject({
      isValidForActivation: true,
      endsAt: it.periods[0].end,
    });
  await step(shop.admin, 'resumeEnrollment', staying);
  await site.advance(32 * DAY);
  expect(await read(shop, leaving)).toMatchObject({ status: 'TERMINATED', periods: [{}] });
  expect(await read(shop, staying)).toMatchObject({ status: 'ACTIVE', periods: [{}, {}] });
  expect(await subjectsFor(shop, leaving)).toEqual(['Club: Active', 'Club: Ended']);
});

test('a change of plan holds from the next period, and a new interval only for new enrollments', async ({
  shop,
  site,
}) => {
  const product = await plan(shop);
  const [changing, staying] = [await enroll(shop, product), await enroll(shop, product)];
  const weekly = await plan(shop, { billingInterval: 'WEEK', price: '4' });
  await step(shop.admin, 'changeEnrollmentPlan', changing, {
    input: { productId: weekly.id, quantity: 2 },
  });
  await shop.admin.call('updateProductPlan', {
    productId: product.id,
    plan: { billingInterval: 'DAY', price: '11' },
  });
  await site.advanceTo(new Date(Date.parse(changing.periods[0].end) + 8 * DAY).toISOString());
  expect(totalsOf(await read(shop, changing))).toEqual(['10.00', '8.00', '8.00']);
  expect(totalsOf(await read(shop, staying))).toEqual(['10.00', '11.00']);
});

test('usage is counted once, and billed when its period or its enrollment ends', async ({
  shop,
  site,
}) => {
  const product = await plan(shop, {
    usageCalculationType: 'METERED',
    billingInterval: 'DAY',
    price: '0.25',
  });
  const [as, meter] = [await shop.key(), await shop.key({ role: 'INTEGRATION' })];
  const made = await enroll(shop, product, { as });
  const report = (idempotencyKey, units, by = meter) =>
    by.call('reportUsage', { input: { enrollmentId: made.id, units, idempotencyKey } });
  expect(await failure(report('early', 1))).toMatchObject({ code: 'INVALID_STATUS' });
  expect(
    (await failure(as.call('buyPlan', { input: { productId: product.id, client: someone() } })))
      .message,
  ).toContain('cannot be bought');
  await step(shop.admin, 'activateEnrollment', made);

  expect(await race(6, (i) => report(`k${i % 2}`, 7))).toEqual({ OK: 6 });
  expect(await failure(report('k0', 8))).toMatchObject({ code: 'IDEMPOTENCY_CONFLICT' });
  expect(await failure(report('own', 1, as))).toMatchObject({ code: 'NOT_AUTHORIZED' });
  expect(totalsOf(await read(shop, made))).toEqual([null]);
  await site.advance(2 * DAY + HOUR);
  await report('k2', 3);
  expect(totalsOf(await step(as, 'terminateEnrollment', made))).toEqual(['3.50', null, '0.75']);
  await site.advance(2 * DAY);
  expect(await shop.count('Order')).toBe(2);
});

test("any action can use an enrollment's events, and a sandbox sends nothing", async ({
  shop,
  site,
}) => {
  const email = {
    subject: '{{planName}} until {{data.periodEnd}}',
    text: '{{enrollmentInformation}}',
  };
  const action = await shop.action({ email, triggers: [{ event: 'EnrollmentPeriodStarted' }] });
  const product = await plan(shop, { trialIntervalCount: 1 });
  const live = await enroll(shop, product);
  const rehearsal = await enroll(shop, product, { as: await shop.key({ environment: 'SANDBOX' }) });
  expect((await shop.deliveriesOf(action)).map(({ status }) => status)).toEqual([
    'SUBMITTED',
    'KEPT',
  ]);
  expect(await subjectsFor(shop, live)).toContain(`Club until ${live.periods[0].end}`);
  await site.advance(32 * DAY);
  expect(await shop.count('Order', 'sandbox')).toBe(1);
  expect(await shop.mailsFor(rehearsal)).toEqual([]);
});

test('an activated enrollment has access, and its first order stays owed', async ({
  shop,
  site,
}) => {
  await shop.useSandbox();
  const enrollment = await enroll(shop, await plan(shop), { as: await shop.key() });
  await step(shop.admin, 'activateEnrollment', enrollment);
  await site.advance(DAY);
  expect(await read(shop, enrollment)).toMatchObject({
    isValidForActivation: true,
    periods: [{ order: { status: 'CONFIRMED' } }],
  });
});

test('a refund as a goodwill does not make a paid period overdue', async ({ shop, site }) => {
  await shop.useSandbox();
  const product = await plan(shop, { billingInterval: 'WEEKS', graceDays: 1 });
  const made = await enroll(shop, product, { as: await shop.key() });
  await shop.pay(made.periods[0].order, '10');
  await site.advance(7 * DAY + HOUR);
  const { order } = (await read(shop, made)).periods[1];
  await shop.pay(order, '10');
  await shop.admin.call('refundOrder', { input: { orderId: order.id, amount: '4' } });
  await site.advance(2 * DAY);
  expect(await read(shop, made)).toMatchObject({ status: 'ACTIVE', isValidForActivation: true });
});
