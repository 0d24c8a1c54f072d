import { everyRow, holderOf, member } from '../access/people.ts';
import { GUEST, items, Octo, optionOf } from '../octo/client.ts';
import { visit } from '../pages/reading.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { listed, note, party } from './steps.ts';

const textsOn = async (as, field: string, id: string) =>
  (await as.call(field, { id }, 'notes { text }')).notes.map(({ text }) => text);
const codeOf = async (call) => (await failure(call)).code;

test('a note has its author and times, and is edited and deleted', async ({ shop }) => {
  const order = await party(shop, await shop.trip());
  const agent = await member(shop, ['AGENT']);
  const subjects = { order: order.id, client: order.client.id, departure: order.departureId };
  for (const [subject, subjectId] of Object.entries(subjects)) {
    const { id } = await note(agent, { [`${subject}Id`]: subjectId }, ' Seasick ');
    const fields = `text forGuides actorId editedAt ${subject} { id notes { id } }`;
    expect(await agent.call('note', { id }, fields)).toEqual({
      ...{ text: 'Seasick', forGuides: false, actorId: agent.id, editedAt: null },
      [subject]: { id: subjectId, notes: [{ id }] },
    });
    const edited = await shop.admin.call('updateNote', { id, input: { text: 'Fine' } }, fields);
    expect(edited).toMatchObject({ text: 'Fine', actorId: agent.id, editedAt: expect.any(String) });
    await agent.call('deleteNote', { id });
    expect(await agent.call('note', { id })).toBeNull();
  }
  const two = { orderId: order.id, departureId: order.departureId };
  for (const [field, on, text] of [
    ['orderId', {}, 'x'],
    ['departureId', two, 'x'],
    ['text', { orderId: order.id }, ' '],
    ['clientId', { clientId: order.id }, 'x'],
  ])
    expect((await failure(note(agent, on, text))).field).toBe(field);
});

test('guides read what is meant for them, and change only their own', async ({ shop }) => {
  const order = await party(shop, await shop.trip());
  const on = { orderId: order.id };
  const guide = await member(shop, ['GUIDE']);
  const office = await note(shop.admin, on, 'Owes us from May');
  const shared = await note(shop.admin, on, `Wheelchair, ask ${order.contact.email}`, true);
  const own = await note(guide, on, 'Left a hat');
  expect(await textsOn(guide, 'order', order.id)).toEqual([
    'Wheelchair, ask [hidden]',
    'Left a hat',
  ]);
  expect(await guide.call('note', office)).toBeNull();
  expect(await codeOf(guide.call('deleteNote', office))).toBe('NOT_FOUND');
  const reader = await holderOf(shop, ['viewOrders']);
  for (const refused of [
    () => guide.call('deleteNote', shared),
    () => guide.call('updateNote', { ...own, input: { forGuides: false } }),
    () => note(guide, on, 'Secret', false),
    () => note(guide, { clientId: order.client.id }, 'Kind', true),
    () => note(reader, on, 'Hello'),
  ])
    expect(await codeOf(refused())).toBe('NOT_AUTHORIZED');
  await guide.call('updateNote', { ...own, input: { text: 'Left a cap' } });
  expect(await textsOn(shop.admin, 'order', order.id)).toContain('Left a cap');
});

test('no guest, reseller or receiver gets a word of a note', async ({ shop, site }) => {
  const triggers = ['NOTE_CREATED', 'NOTE_UPDATED', 'ORDER_UPDATED'].map((event) => ({ event }));
  const webhook = { url: site.receiver.url, secret: 'a-secret-of-some-length-0123456789' };
  const action = await shop.action({ triggers, webhook });
  const [trip, customer] = [await shop.trip(), await member(shop)];
  const order = await party(shop, trip, ['Anna'], {
    as: customer,
    client: { email: customer.email },
  });
  const octo = new Octo(await shop.key());
  const wish = { ...optionOf(trip), availabilityId: order.departureId, unitItems: items('ADULT') };
  const { uuid, id } = await octo.post('/bookings', wish);
  const booking = await octo.post(`/bookings/${uuid}/confirm`, { contact: GUEST });

  await site.advance(60_000);
  const { departureId, client } = order;
  for (const on of [
    { orderId: order.id },
    { orderId: id },
    { clientId: client.id },
    { departureId },
  ])
    await note(shop.admin, on, 'Grumpy', true);
  await shop.admin.call('changeOrder', {
    input: { orderId: order.id, addParticipants: [{ type: 'ADULT' }] },
  });
  expect((await shop.deliveriesOf(action)).length).toBeGreaterThanOrEqual(5);

  const rows = (await everyRow(site)).filter((it) => it.includes('Grumpy'));
  expect(rows.map((it) => it.split(' ')[0])).toEqual(['Note', 'Note', 'Note', 'Note']);
  expect(await octo.get(`/bookings/${uuid}`)).toEqual(booking);
  const seen = [
    await visit(order.publicUrl),
    await visit(order.voucherUrl),
    await customer.call('exportOwnData', {}, ''),
  ];
  expect(JSON.stringify(seen)).not.toContain('Grumpy');
  for (const fields of ['notes { id }', 'participants { noShowAt }'])
    expect(await codeOf(customer.call('order', { id: order.id }, fields))).toBe('NOT_AUTHORIZED');
});

test("export and erasure cover a person's notes, and their name in others", async ({ shop }) => {
  const trip = await shop.trip();
  const anna = await party(shop, trip, ['Anna Berg']);
  const other = await party(shop, trip, ['Bo Ek'], { client: { firstName: 'Bo', lastName: 'Ek' } });
  const { email } = anna.contact;
  const far = (await shop.trip()).departures[0].id;
  const theirs = [
    [{ orderId: anna.id }, 'Vegan'],
    [{ clientId: anna.client.id }, 'Regular'],
    [{ departureId: anna.departureId }, 'Fetch Anna Berg at the hotel'],
    [{ orderId: other.id }, `Sent by ${email}`],
  ];
  for (const [on, text] of theirs) await note(shop.admin, on, text);
  await note(shop.admin, { departureId: far }, 'Another Anna Berg drives');

  const { notes } = await shop.admin.call('exportPersonalData', { email }, '');
  expect(notes.map(({ text }) => text)).toEqual(theirs.map(([, text]) => text));
  await shop.admin.call('erasePersonalData', { email }, 'orders');
  const left = `SELECT text FROM "Note" WHERE "workspaceId" = $1 ORDER BY id`;
  expect((await shop.site.sql(left, [shop.id])).map(({ text }) => text)).toEqual([
    'Fetch [erased] at the hotel',
    'Sent by [erased]',
    'Another Anna Berg drives',
  ]);
});

test('a departure that the rules withdraw stays in view while it has a note', async ({ shop }) => {
  const rules = (time) => [{ times: [time], from: '2027-07-10', until: '2027-07-11' }];
  const trip = await shop.trip({ rules: rules('09:00') });
  const [{ id }] = trip.departures;
  const written = await note(shop.admin, { departureId: id }, 'Film crew');
  const setRules = (time) =>
    shop.admin.call('setRecurrenceRules', { tripId: trip.id, rules: rules(time) });
  const day = (as) => listed(as, { to: '2027-07-10' }, 'archivedAt notes { text }');
  const plain = { archivedAt: null, notes: [] };
  const notes = [{ text: 'Film crew' }];

  await setRules('10:00');
  expect(await day(shop.admin)).toEqual([{ archivedAt: expect.any(String), notes }, plain]);
  expect(await day(await shop.key({ role: 'GUIDE' }))).toEqual([plain]);
  await setRules('09:00');
  expect(await day(shop.admin)).toEqual([{ archivedAt: null, notes }]);
  await setRules('10:00');
  await shop.admin.call('deleteNote', written);
  expect(await day(shop.admin)).toEqual([plain]);
});
