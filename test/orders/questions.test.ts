import { GUEST, Octo } from '../octo/client.ts';
import { bad, refused } from '../octo/set-up.ts';
import { readPdf, visit } from '../pages/reading.ts';
import { tripWith } from '../partners/steps.ts';
import { Rest } from '../rest/client.ts';
import { expect, failure, test } from '../support/fixtures.ts';

const inputFields = [
  { id: 'weight', name: 'Weight', dataType: 'INTEGER', level: 'ALL_CUSTOMER', min: 20, max: 150 },
  // OCTO's contact has a field of this name too.
  { id: 'notes', name: 'Allergies', dataType: 'STRING', level: 'PRIMARY_CUSTOMER' },
  { id: 'own tent', name: 'Tent', dataType: 'BOOLEAN', level: 'PRIMARY_CUSTOMER', required: false },
];

const fields = `id publicUrl contact { email } lacksAnswers
  participants { id inputFields { fieldId value } missingAnswers { fieldId } }`;

const trek = (shop, more = {}) => tripWith(shop, { inputFields }, more);
const answers = (given) => Object.entries(given).map(([id, value]) => ({ id, value }));
const adult = (given = {}) => ({ type: 'ADULT', inputFields: answers(given) });
const missingOn = (order) =>
  order.participants.map((it) => it.missingAnswers.map((field) => field.fieldId));

test('what is given must fit, and what is left out shows as missing', async ({ shop }) => {
  const trip = await trek(shop);
  const book = (...participants) => shop.book(trip, { adults: 2 }, { participants, fields });
  expect(missingOn(await book())).toEqual([['weight', 'notes'], ['weight']]);
  expect(await failure(book(adult({ weight: 5 }), adult()))).toMatchObject({
    rule: 'ANSWERS',
    field: 'participants[0].inputFields[0].value',
  });
  expect(await failure(book(adult(), adult({ notes: 'Nuts' })))).toMatchObject({
    field: 'participants[1].inputFields[0].id',
  });

  const order = await book(adult({ weight: 70, notes: 'Nuts' }), adult());
  const args = { departureId: trip.departures[0].id };
  const { parties } = await shop.admin.call(
    'manifest',
    args,
    'parties { guests { answers { value } missingAnswers } }',
  );
  expect(parties[1].guests).toEqual([
    { answers: [{ value: '70' }, { value: 'Nuts' }], missingAnswers: [] },
    { answers: [], missingAnswers: ['Weight'] },
  ]);
  expect(await shop.admin.call('manifestCsv', args, '')).toContain('Missing answers');
  const pdf = Buffer.from(await shop.admin.call('manifestPdf', args, ''), 'base64');
  expect((await readPdf(pdf)).text).toContain('Not answered: Weight');

  const update = (at, given) =>
    shop.admin.call(
      'updateParticipant',
      { id: order.participants[at].id, input: { inputFields: answers(given) } },
      fields,
    );
  expect((await failure(update(1, { weight: 'heavy' }))).field).toBe('inputFields[0].value');
  expect((await update(1, { weight: 80 })).lacksAnswers).toBe(false);
  expect((await update(0, { notes: null })).participants[0].inputFields).toEqual([
    { fieldId: 'weight', value: '70' },
  ]);
});

test('a stored answer whose question has gone holds up no change', async ({ shop }) => {
  const trip = await trek(shop);
  const order = await shop.book(trip, {}, { participants: [adult({ weight: 70 })] });
  const change = (input) =>
    shop.admin.call('changeOrder', { input: { orderId: order.id, ...input } }, fields);
  expect((await failure(change({ addParticipants: [adult({ weight: 1 })] }))).field).toBe(
    'addParticipants[0].inputFields[0].value',
  );
  const move = { departureId: (await tripWith(shop)).departures[0].id, reprice: true };
  expect((await change({ move })).lacksAnswers).toBe(false);
});

test('the page asks what is open, and neither shows nor replaces an answer', async ({ shop }) => {
  const order = await shop.book(
    await trek(shop),
    {},
    { participants: [{ ...adult(), name: 'Anna' }], fields },
  );
  const url = `${order.publicUrl}/participants`;
  const name = (id) => `${order.participants[0].id}.answer.${encodeURIComponent(id)}`;
  expect((await shop.mailsFor(order))[0].text).toContain(url);
  expect((await visit(order.publicUrl)).text).toContain('are missing');

  const wrong = await visit(url, { [name('weight')]: '7', [name('notes')]: 'Peanuts' });
  expect([wrong.status, wrong.text]).toEqual([
    422,
    expect.stringContaining('whole number, 20–150'),
  ]);
  expect(wrong.html).toContain('value="Peanuts"');

  await visit(url, { [name('weight')]: '70', [name('notes')]: 'Peanuts' });
  expect((await visit(order.publicUrl)).text).not.toContain('are missing');
  const { html, text } = await visit(url);
  expect(html).not.toContain('Peanuts');
  expect(text).toMatch(/Allergies ••••.*Tent \(optional\)/);
  await visit(url, { [name('notes')]: 'None', [name('own tent')]: 'true' });
  const [{ inputFields: stored }] = (await shop.read(order, fields)).participants;
  expect(stored.map(({ value }) => value)).toEqual(['70', 'Peanuts', 'true']);
});

test('a reminder goes only while answers are missing, and only to a guest with an address', async ({
  shop,
  site,
}) => {
  const trip = await trek(shop);
  const silent = await shop.book(trip, {}, { fields });
  await shop.book(trip, {}, { participants: [adult({ weight: 70, notes: 'None' })] });
  const octo = new Octo(await shop.key());
  await octo.confirm(await octo.hold(trip));
  const walkIn = { firstName: 'Walk', lastName: 'In' };
  await shop.admin.call('createOrder', { input: { selection: shop.selection(trip), walkIn } });
  const action = (await shop.admin.call('actions', {}, 'id code')).find(
    ({ code }) => code === 'DETAILS_REMINDER',
  );
  async function recipientsOn(day) {
    site.setTime(`${day}T02:00Z`);
    await site.advance(60_000);
    return (await shop.deliveriesOf(action)).map(({ recipient }) => recipient);
  }
  expect(await recipientsOn('2027-07-03')).toEqual([silent.contact.email]);
  const mails = await shop.mailsFor(silent);
  expect(mails.find(({ subject }) => subject.includes('hear from you')).text).toContain(
    `${silent.publicUrl}/participants`,
  );
  const input = { inputFields: answers({ weight: 70, notes: 'None' }) };
  await shop.admin.call('updateParticipant', { id: silent.participants[0].id, input });
  expect(await recipientsOn('2027-07-07')).toHaveLength(1);
});

test('REST shows the questions, takes answers and names the missing', async ({ shop }) => {
  const [trip, rest] = [await trek(shop), new Rest(await shop.key())];
  const { ungroupedProducts } = await rest.get(`/trips/${trip.slug}`);
  expect(ungroupedProducts[0].variants[0].inputFields[0]).toMatchObject({
    id: 'weight',
    dataType: 'Integer',
    min: 20,
  });
  const order = await rest.book(trip, {
    departingOn: '2027-07-10',
    participants: [adult({ weight: '70' })],
  });
  expect(order.missingAnswers).toEqual([{ participantIndex: 0, id: 'notes', name: 'Allergies' }]);
});

test("OCTO's answers and its contact details leave each other alone", async ({ shop }) => {
  const [trip, octo] = [await trek(shop), new Octo(await shop.key(), 'octo/questions')];
  const [option] = (await octo.get(`/products/${trip.id}`)).options;
  expect(option.questions).toMatchObject([
    { id: 'notes', inputType: 'text' },
    { inputType: 'select', required: false },
  ]);
  expect(option.units[0].questions).toMatchObject([{ id: 'weight', inputType: 'number' }]);

  const weighing = (value) => [
    { unitId: 'ADULT', questionAnswers: [{ questionId: 'weight', value }] },
  ];
  const wrong = bad(/^questionAnswers "weight": must be a whole number/);
  await refused(octo.hold(trip, { unitItems: weighing('heavy') })).toMatchObject(wrong);
  const held = await octo.hold(trip, { unitItems: weighing(70) });
  await refused(octo.update(held, { unitItems: weighing('heavy') })).toMatchObject(wrong);
  await octo.update(held, { availabilityId: trip.departures[1].id, contact: { notes: 'Late' } });
  expect((await shop.read(held, fields)).lacksAnswers).toBe(true);

  const questionAnswers = [{ questionId: 'notes', value: 'Nuts' }];
  expect(await octo.confirm(held, { contact: GUEST, questionAnswers })).toMatchObject({
    contact: { notes: 'Late' },
    questionAnswers: [{ value: 'Nuts' }, { value: null }],
    unitItems: [{ questionAnswers: [{ value: '70' }] }],
  });
});
