import { holderOf, member } from '../access/people.ts';
import { Octo } from '../octo/client.ts';
import { expect, failure, testWith } from '../support/fixtures.ts';

const test = testWith(() => ({ WAYPOST_ROLE: 'api' }));

async function found(as, search, filter = {}) {
  const page = await as.call(
    'orders',
    { filter: { search, ...filter } },
    'totalCount nodes { id }',
  );
  expect(page.totalCount, search).toBe(page.nodes.length);
  return page.nodes.map(({ id }) => id);
}

const SPELLINGS = {
  Müller: ['muller', 'MÜLL', 'ller', 'Mu\u0308ller', 'mül\u200bler'],
  Ólafur: ['ólafur', 'OLAF'],
  Þóra: ['þóra', 'thora'],
  Jónsdóttir: ['Jonsdottir', 'ＪＯＮＳ'],
  Иванов: ['иван', 'ИВАНОВ', 'ва'],
  Παπαδόπουλος: ['ΠΑΠΑΔΟΠΟΥΛΟΣ'],
  'O’Brien': ["o'brien", 'OBRIEN', 'o´brien', 'O`Brien', 'oʼbrien'],
  'Van der Weiß': ['weiss van', 'van-der-weiß'],
  'Smith-Øvrebø': ['smith ovrebo', 'Smith–Øvrebø'],
  Yıldız: ['YILDIZ', 'yildiz'],
  Łęcki: ['lecki'],
  王小明: ['王', '小明'],
  Xu: ['xu'],
};

test('a name is found by any part, whatever its case, accents and apostrophes', async ({
  shop,
}) => {
  const trip = await shop.trip();
  const ids = {};
  for (const [at, lastName] of Object.keys(SPELLINGS).entries()) {
    const client = { lastName, email: `guest${at}@example.com` };
    ids[lastName] = await shop.book(trip, {}, { client, fields: 'id' }).then(({ id }) => id);
  }
  for (const [name, spellings] of Object.entries(SPELLINGS)) {
    for (const search of spellings) {
      expect(await found(shop.admin, search), search).toEqual([ids[name]]);
      const { nodes } = await shop.admin.call('clients', { search }, 'nodes { lastName }');
      expect(nodes, search).toEqual([{ lastName: name }]);
    }
  }
  for (const search of ['muller olafur', 'namull', '%', '_', '\\', "'", 'mull%er nobody'])
    expect(await found(shop.admin, search), search).toEqual([]);
  expect(await found(shop.admin, '  ')).toHaveLength(Object.keys(ids).length);
});

test('a phone number is found in any spelling', async ({ site }) => {
  const shop = await site.shop({ country: 'IS' });
  const trip = await shop.trip();
  const numbers = {
    '611 1234': ['+354 611 1234', '003546111234', '3546111234', '(+354) 611-1234', '11 1234'],
    '+31 6 3998 1234': ['06 39 98 12 34', '0031639981234', 'anna +31 (0)6\u00a03998\u20111234'],
    '+49 (0)171 555 0199': ['+491715550199', '0171/5550199'],
    '(415) 555-2671': ['+1 415 555 2671', '415.555.2671'],
  };
  const ids = [];
  for (const phone of Object.keys(numbers))
    ids.push((await shop.book(trip, {}, { client: { phone } })).id);
  for (const [at, spellings] of Object.values(numbers).entries())
    for (const search of spellings)
      expect(await found(shop.admin, search), search).toEqual([ids[at]]);
  // Each group is in the Dutch number, but not the two in a row.
  expect(await found(shop.admin, '234 399')).toEqual([]);
});

test('travellers, codes, references and addresses lead to their order', async ({ shop, site }) => {
  const trip = await shop.trip();
  await shop.book(trip);
  await shop.create('Client', {
    firstName: 'A',
    lastName: 'B',
    email: 'Pia_K@Firm.example',
    companyName: 'Bjørk & Sønner',
  });
  const order = await shop.book(
    trip,
    { adults: 2 },
    {
      client: {
        email: 'Pia_K@Firm.example',
        address: 'Königstraße 7, Köln',
        uniqueId: '010180-2209',
      },
      participants: [
        { type: 'ADULT', name: 'Zoë Quill', phone: '+44 7700 900123' },
        { type: 'ADULT', email: 'uncle@travel.example' },
      ],
      customerReference: 'PO/2027-015',
      externalReferences: [{ system: 'Bókun', reference: 'FJO-T0042' }],
      fields: 'id code tickets { code }',
    },
  );
  const ticket = order.tickets[1].code;
  const searches = [
    ...['zoe quill', '07700 900123', 'uncle@', 'pia_k@firm.example', 'konigstrasse', '0101802209'],
    ...[
      'bjork sonner',
      'po/2027-015',
      'fjo t0042',
      order.code.toLowerCase(),
      order.code.replace('-', ''),
    ],
    ...[ticket, ticket.replaceAll('-', ' '), ticket.slice(-9)],
  ];
  for (const search of searches)
    expect(await found(shop.admin, search), search).toEqual([order.id]);
  expect(await found(shop.admin, 'piaxk@firm.example')).toEqual([]);
  expect(await found(shop.admin, 'quill', { statuses: ['PENDING'] })).toEqual([]);
  expect(await found(shop.admin, 'quill', { sandbox: true })).toEqual([]);
  expect(await found((await site.shop()).admin, 'quill')).toEqual([]);
  const gift = {
    amount: '10',
    client: { firstName: 'Giver', lastName: 'Núñez', email: 'g@example.com' },
  };
  const bought = await shop.admin.call('buyGiftCertificate', { input: gift });
  expect(await found(shop.admin, 'nunez')).toEqual([bought.id]);
});

test("a reseller's guest is found by name, and by the reseller's references", async ({ shop }) => {
  const trip = await shop.trip();
  const octo = new Octo(await shop.key());
  const { uuid } = await octo.post('/bookings', {
    productId: trip.id,
    optionId: trip.products[0].variants[0].id,
    availabilityId: trip.departures[0].id,
    unitItems: [{ unitId: 'ADULT', resellerReference: 'UNIT-77' }],
  });
  const contact = { fullName: 'Chloé Dubois' };
  await octo.post(`/bookings/${uuid}/confirm`, { contact, resellerReference: 'GYG998' });
  for (const search of ['chloe', 'gyg998', 'unit-77', uuid])
    expect(await found(shop.admin, search), search).toHaveLength(1);
});

test('a search follows every change at once, and forgets who is erased', async ({ shop, site }) => {
  const participants = [{ type: 'ADULT', name: 'First Traveller' }];
  const order = await shop.book(
    await shop.trip(),
    {},
    { participants, fields: 'id participants { id } contact { email }' },
  );
  const { email } = order.contact;
  const change = (name, args) => shop.admin.call(name, args);
  await change('updateParticipant', {
    id: order.participants[0].id,
    input: { name: 'Renamed Traveller' },
  });
  await change('addParticipant', {
    input: { orderId: order.id, type: 'ADULT', name: 'Latecomer' },
  });
  await change('updateOrder', {
    id: order.id,
    input: { contact: { firstName: 'Newly', lastName: 'Wedded', email } },
  });
  for (const search of ['renamed', 'latecomer', 'wedded'])
    expect(await found(shop.admin, search)).toEqual([order.id]);
  for (const search of ['first', 'berg']) expect(await found(shop.admin, search)).toEqual([]);
  await shop.admin.call('erasePersonalData', { email }, 'orders');
  const kept = await site.sql('SELECT words, emails FROM "SearchText" WHERE "workspaceId" = $1', [
    shop.id,
  ]);
  expect(kept).toHaveLength(2);
  expect(JSON.stringify(kept)).not.toMatch(/renamed|latecomer|wedded|berg|buyer/);
});

test('a client is found by the address of one that was merged into it', async ({ shop }) => {
  const make = (email) => shop.create('Client', { firstName: 'A', lastName: 'B', email });
  const [kept, gone] = [await make('new@example.com'), await make('former@example.com')];
  await shop.admin.call('mergeClients', { input: { clientId: kept.id, duplicateId: gone.id } });
  expect(await shop.admin.call('clients', { search: 'former@' }, 'nodes { id }')).toEqual({
    nodes: [kept],
  });
});

test('a guide finds guests by name, and cannot spell out an address', async ({ shop }) => {
  const order = await shop.book(await shop.trip(), {}, { client: { email: 'secret@example.com' } });
  const guide = await member(shop, ['GUIDE']);
  expect(await found(guide, 'berg')).toEqual([order.id]);
  expect(await found(guide, 'secret')).toEqual([]);
  expect(await found(await holderOf(shop, ['viewOrders', 'viewEmails']), 'secret')).toEqual([
    order.id,
  ]);
  const tooLong = guide.call('orders', { filter: { search: 'a'.repeat(201) } }, 'totalCount');
  expect(await failure(tooLong)).toMatchObject({ field: 'filter.search' });
});

test('pages of a search are whole, also where the newest rows hold too few', async ({
  shop,
  site,
}) => {
  const trip = await shop.trip();
  const book = async () => (await shop.book(trip, {}, { client: { lastName: 'Seldom' } })).id;
  const old = [await book(), await book()];
  await site.sql(
    `INSERT INTO "SearchText" SELECT (left($2, 24) || lpad(to_hex(n), 12, '0'))::uuid, $1, 'ORDER', 'other', '', ''
     FROM generate_series(1, 5000) n`,
    [shop.id, (await shop.book(trip)).id],
  );
  // The oldest was made years ago.
  const ancient = `0100${old[0].slice(4)}`;
  await site.sql(`SET session_replication_role = replica;
    UPDATE "Order" SET id = '${ancient}' WHERE id = '${old[0]}';
    UPDATE "SearchText" SET id = '${ancient}' WHERE id = '${old[0]}'; RESET session_replication_role`);
  old[0] = ancient;
  const wanted = [...old, await book(), await book(), await book()].reverse();
  const seen = [];
  for (let after, more = true; more; ) {
    const args = { filter: { search: 'seldom' }, first: 2, after };
    const page = await shop.admin.call(
      'orders',
      args,
      'nodes { id } pageInfo { endCursor hasNextPage }',
    );
    seen.push(...page.nodes.map(({ id }) => id));
    [after, more] = [page.pageInfo.endCursor, page.pageInfo.hasNextPage];
  }
  expect(seen).toEqual(wanted);
});

test('trips are found by a name in any language, or by their code', async ({ shop }) => {
  const translations = [{ language: 'de', name: 'Gletscherhöhle' }];
  const { id } = await shop.trip({ name: 'Þórsmörk hike', code: 'TH-1', translations });
  await shop.trip();
  const find = (search) =>
    shop.visitor.call('trips', { filter: { search } }, 'totalCount nodes { id }');
  for (const search of ['thorsmork', 'HOHLE', 'th1 hike'])
    expect(await find(search), search).toEqual({ totalCount: 1, nodes: [{ id }] });
  for (const search of ['volcano', '%'])
    expect(await find(search)).toEqual({ totalCount: 0, nodes: [] });
});

test('erasure finds an address in any letter case, and a name in any spelling', async ({
  shop,
  site,
}) => {
  const trip = await shop.trip();
  const travel = (name, email) =>
    shop.book(
      trip,
      {},
      { participants: [{ type: 'ADULT', name, email, passportNumber: 'X1234567' }] },
    );
  const order = await travel('Ólafur Þórsson', 'Ólafur@example.test');
  const namesake = await travel('Olaf Other', 'olafur@example.test');
  const reason =
    'ÓLAFUR ÞÓRSSON, or Olafur Thorsson (o\u0301lafur@example.test), not jólafur@example.test';
  await shop.cancel(order, reason);
  await shop.admin.call('erasePersonalData', { email: 'ÓLAFUR@example.test' }, 'travels');
  const read = (it) => shop.read(it, 'cancelReason participants { name passportNumber }');
  expect(await read(order)).toEqual({
    cancelReason: '[erased], or [erased] ([erased]), not jólafur@example.test',
    participants: [{ name: null, passportNumber: null }],
  });
  expect((await read(namesake)).participants[0].name).toBe('Olaf Other');
  expect(await site.sql(`SELECT FROM "Event" WHERE data::text LIKE '%Thorsson%'`)).toEqual([]);
});
