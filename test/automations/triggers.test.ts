import { expect, failure, test } from '../support/fixtures.ts';
import {
  address,
  all,
  any,
  condition,
  explain,
  MAIL,
  managed,
  on,
  ordersOf,
  preset,
  publish,
  rule,
  update,
} from './steps.ts';

test('each event fires its own actions', async ({ shop }) => {
  const events = ['ORDER_CREATED_EXTERNALLY', 'OrderCreatedInternally', 'Order Cancelled'];
  const actions = await Promise.all(events.map((event) => on(shop, { event })));
  const trip = await shop.trip();
  const [outside, inside] = [await shop.book(trip), await shop.book(trip, {}, { as: shop.staff })];
  await shop.cancel(inside);
  expect(await Promise.all(actions.map((it) => ordersOf(shop, it)))).toEqual([
    [outside.id],
    [inside.id],
    [inside.id],
  ]);
});

test("an outside system's events are filtered by their payload", async ({ shop }) => {
  const withheld = rule('data.win_withheld', 'BoolMatch', true);
  const large = rule('data.win_amount', 'Gt', 100);
  const ofBrand = rule('data.brand_id', 'Exact', 'A');
  const cases = [
    [all(withheld), ['1']],
    [all(large), ['2', '3']],
    [all(rule('data.seed_deficit', 'Gt', 0)), ['3']],
    [all(ofBrand), ['1', '3']],
    [any(withheld, all(large, ofBrand)), ['1', '3']],
  ];
  const email = { subject: '{{ data.player_id }}', text: 'A win', to: [address()] };
  const actions = await Promise.all(
    cases.map(([filter]) => shop.action({ email, triggers: [{ event: 'WinEvent', filter }] })),
  );
  for (const data of [
    { player_id: 1, win_withheld: true, win_amount: 100, seed_deficit: 0, brand_id: 'A' },
    { player_id: 2, win_withheld: false, win_amount: 100.01, brand_id: 'B' },
    { player_id: 3, win_withheld: 'true', win_amount: '250', seed_deficit: 5, brand_id: 'A' },
    { player_id: 4 },
  ]) {
    await publish(shop, 'WinEvent', data);
  }
  for (const [index, action] of actions.entries()) {
    const sent = await shop.deliveriesOf(action, 'message { subject }');
    expect(sent.map(({ message }) => message.subject).sort()).toEqual(cases[index][1]);
  }
  expect((await failure(publish(shop, 'OrderConfirmed'))).message).toContain('built in');
});

test('each comparison holds where it should, and only there', async ({ shop }) => {
  const data = { n: 10, s: 'Glacier', digits: '10.50', list: ['a', 2], no: false, nil: null };
  const cases = [
    ['n', 'Exact', '10.0', 11],
    ['s', 'Exact', 'Glacier', 'glacier'],
    ['s', 'NotExact', 'Lava', 'Glacier'],
    ['no', 'BoolMatch', false, true],
    ['digits', 'Gt', 10.49, 10.5],
    ['n', 'Gte', 10, '10.000000000000000001'],
    ['n', 'Lt', 11, 10],
    ['n', 'Lte', 10, -10],
    ['n', 'In', [1, 10], []],
    ['s', 'NotIn', ['Lava'], ['Glacier']],
    ['list', 'Contains', 2, 'b'],
    ['s', 'Contains', 'LAC', 'x'],
    ['s', 'StartsWith', 'gla', 'ier'],
    ['s', 'EndsWith', 'ier', 'gla'],
    ['nil', 'Exists', false, true],
    ['constructor', 'Exists', false, true],
  ];
  const rules = cases.flatMap(([key, mode, ...targets]) =>
    targets.map((target) => rule(`data.${key}`, mode, target)),
  );
  const action = await on(shop, { event: 'WinEvent', filter: all(...rules) });
  const [trigger] = (await explain(shop, action, { data })).triggers;
  expect(trigger.rules.map(({ holds }) => holds)).toEqual(cases.flatMap(() => [true, false]));
});

test('a malformed filter is refused, naming the place', async ({ shop }) => {
  const deep = Array.from({ length: 11 }).reduce((inner) => all(inner), rule('data.a', 'Gt', 1));
  for (const [filter, problem] of [
    [{ mode: 'Xor', items: [] }, 'filter.mode'],
    [all(rule('order.totl', 'Gt', 1)), 'items[0].Rule.input_key'],
    [all(any(rule('data.a', 'Like', 1))), 'items[0].items[0].Rule.match_mode'],
    [all(rule('data.a', 'Gt', 'many')), 'must be a number'],
    [deep, 'at most 10 deep'],
  ]) {
    expect((await failure(on(shop, { event: 'WinEvent', filter }))).message).toContain(problem);
  }
});

test('the eight order fields compare with the four operators', async ({ shop, site }) => {
  const trip = await shop.trip({ length: 3, departures: [{ startsAt: '2027-01-25T09:00' }] });
  const order = await shop.book(trip);
  const pay = `UPDATE "Order" SET paid = 3050, "fullyPaidAt" = '2027-01-17T23:00Z' WHERE id = $1`;
  await site.sql(pay, [order.id]);
  site.setTime('2027-01-18T00:30Z');
  const values = {
    TOTAL_PRICE: 100,
    TOTAL_PAID: 30.5,
    BALANCE: 69.5,
    ORDER_CREATED: 3,
    START_DATE: -7,
    END_DATE: -9,
    FULLY_PAID_DATE: 1,
  };
  const holding = Object.entries(values).flatMap(([field, value]) => [
    condition(field, 'EQUAL', value),
    condition(field, 'NOT_EQUAL', value + 1),
    condition(field, 'LARGER_THAN', value - 1),
    condition(field, 'SMALLER_THAN', value + 1),
  ]);
  const failing = Object.entries(values).flatMap(([field, value]) =>
    ['NOT_EQUAL', 'LARGER_THAN', 'SMALLER_THAN'].map((it) => condition(field, it, value)),
  );
  const status = (operator) => condition('ORDER_STATUS', operator, 'Confirmed');
  const action = await on(
    shop,
    { daily: true, conditions: [...holding, status('EQUAL')] },
    { daily: true, conditions: [...failing, status('NOT_EQUAL')] },
  );
  const [first, second] = (await explain(shop, action, { orderId: order.id })).triggers;
  expect(first.rules.filter(({ holds }) => !holds)).toEqual([]);
  expect(second.rules.filter(({ holds }) => holds)).toEqual([]);
  expect([first.fires, second.fires]).toEqual([true, false]);
});

test('a manual action shows at its placement, where its conditions hold', async ({ shop }) => {
  const placements = [
    'ORDER_ITEM_OVERVIEW',
    'ORDER_TOP_MENU',
    'INVOICE_LIST_MENU',
    'PAYMENT_REMINDER_DIALOG',
  ];
  const conditions = [condition('ORDER_STATUS', 'EQUAL', 'CONFIRMED')];
  const actions = await Promise.all(placements.map((manual) => on(shop, { manual, conditions })));
  const order = await shop.book(await shop.trip());
  const shown = async (placement) =>
    (await shop.admin.call('manualActions', { orderId: order.id, placement })).map(({ id }) => id);

  for (const [index, placement] of placements.entries()) {
    const own = actions.map(({ id }) => id);
    expect((await shown(placement)).filter((id) => own.includes(id))).toEqual([own[index]]);
  }
  expect(await ordersOf(shop, actions[0])).toEqual([]);
  await shop.cancel(order);
  expect(await shown()).not.toContain(actions[0].id);
  const input = { actionId: actions[0].id, orderId: order.id };
  expect((await failure(shop.admin.call('runAction', { input }))).message).toContain('conditions');
});

test('a custom message fills its block by hand, and is empty otherwise', async ({ shop }) => {
  const action = await shop.action({
    email: { subject: 'Note', text: '[{{customMessage}}]' },
    triggers: [{ event: 'ORDER_CONFIRMED' }, { manual: 'ORDER_TOP_MENU' }],
  });
  const order = await shop.book(await shop.trip());
  await shop.site.settle();
  const input = { actionId: action.id, orderId: order.id, customMessage: 'Bring boots' };
  await shop.admin.call('runAction', { input });
  await shop.admin.call('runAction', { input });

  const notes = (await shop.mailsFor(order)).filter(({ subject }) => subject === 'Note');
  expect(notes.map(({ text }) => text.trim())).toEqual(['[]', '[Bring boots]', '[Bring boots]']);
  await update(shop, action, { triggers: [] });
  expect((await failure(shop.admin.call('runAction', { input }))).message).toContain('no trigger');
});

test('explainAction tells why an action fires or not', async ({ shop }) => {
  const large = [condition('TOTAL_PRICE', 'LARGER_THAN', 500)];
  const segment = await shop.create('Segment', { name: 'VIP' });
  await preset(shop, 'ORDER_CONFIRMATION');
  const plain = await shop.action({ email: MAIL });
  const cases = [
    [plain, true, 'It fires on ORDER_CONFIRMED.'],
    [await on(shop, { event: 'ORDER_CANCELLED' }), true, 'has not had that event'],
    [await on(shop), false, 'no trigger'],
    [
      await on(shop, { daily: true, conditions: large }),
      false,
      'totalPrice is 100, which fails Gt',
    ],
    [await shop.action({ email: MAIL, active: false }), false, 'switched off'],
    [await shop.action({ email: MAIL, segmentIds: [segment.id] }), false, 'none of its segments'],
    [await managed(shop), false, '"Order Confirmation" outranks it'],
  ];
  const order = await shop.book(await shop.trip());
  await shop.site.settle();
  for (const [action, wouldFire, reason] of cases) {
    expect(await explain(shop, action, { orderId: order.id })).toMatchObject({
      wouldFire,
      reason: expect.stringContaining(reason),
      deliveries: action === plain ? [{ status: 'SUBMITTED' }] : [],
    });
  }

  const reminder = await on(shop, { minutesBeforeDeparture: 60 });
  expect((await explain(shop, reminder, { orderId: order.id })).wouldFire).toBe(true);
  await shop.cancel(order);
  expect(await explain(shop, reminder, { orderId: order.id })).toMatchObject({
    wouldFire: false,
    reason: expect.stringContaining('CANCELLED'),
  });
});

test('a preview sends nothing, and a test goes to one address alone', async ({ shop, site }) => {
  const [cc, to] = [address(), address()];
  const action = await shop.action({ active: false, email: { ...MAIL, cc: [cc] } });
  const order = await shop.book(await shop.trip());
  const input = { actionId: action.id, orderId: order.id };
  const previewOf = (input) =>
    shop.admin.call('previewAction', { input }, 'recipient message { subject cc }');

  expect(await previewOf(input)).toEqual([
    { recipient: order.contact.email, message: { subject: `About ${order.code}`, cc: [cc] } },
  ]);
  expect((await previewOf({ actionId: action.id }))[0].recipient).toBe('anna@example.com');
  const unsaved = { name: 'Draft', code: 'draft', email: MAIL, triggers: [{}] };
  expect((await failure(previewOf({ action: unsaved }))).field).toBe('triggers[0]');
  expect(await shop.deliveriesOf(action)).toEqual([]);

  expect((await failure(shop.admin.call('testAction', { input }))).field).toBe('to');
  await shop.admin.call('testAction', { input: { ...input, to } });
  expect(await shop.deliveriesOf(action, 'event orderId')).toEqual([
    { event: 'TEST', orderId: null },
  ]);
  expect(site.smtp.to(to)).toMatchObject([{ subject: `About ${order.code}`, envelope: [to] }]);
});
