import { readPdf } from '../pages/reading.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { address, condition, MAIL, managed, ordersOf, preset, publish, update } from './steps.ts';

const recipientsOf = async (shop, action) =>
  (await shop.deliveriesOf(action)).map(({ recipient }) => recipient).sort();

test('each recipient type reaches its own', async ({ shop }) => {
  const [custom, given] = [address('custom'), address('given')];
  const mail = (email) => shop.action({ email: { ...MAIL, ...email } });
  const actions = [
    await mail({ recipientType: 'ORDER_CLIENT' }),
    await mail({ recipientType: 'GROUP_CONTACT' }),
    await mail({ recipientType: 'WORKSPACE_ADMIN' }),
    await mail({ recipientType: 'CUSTOM_EMAIL', to: [custom] }),
    await mail({ to: [custom, custom.toUpperCase()], recipient: { absolute: given } }),
    await mail({ recipientType: 'ORDER_CLIENT', to: [custom] }),
  ];
  const { email } = (await shop.book(await shop.trip())).contact;

  const reached = await Promise.all(actions.map((it) => recipientsOf(shop, it)));
  expect(reached.map((list) => list.map((it) => it.toLowerCase()))).toEqual([
    [email],
    [email],
    ['hello@fjord.example'],
    [custom],
    [custom, given],
    [email, custom],
  ]);
});

test('copies go once, a blind one unseen, from the sender that is set', async ({ shop, site }) => {
  const [first, second, cc, bcc] = ['first', 'second', 'cc', 'bcc'].map(address);
  const sender = { senderName: 'Sigga, "Sales"', senderAddress: 'sales@fjord.example' };
  await shop.action({ email: { ...MAIL, ...sender, to: [first, second], cc: [cc], bcc: [bcc] } });
  await shop.mailsFor(await shop.book(await shop.trip()));

  expect([first, second, cc, bcc].map((it) => site.smtp.to(it).length)).toEqual([1, 1, 1, 1]);
  const [mail] = site.smtp.to(bcc);
  expect([mail.to.text, mail.cc.text]).toEqual([first, cc]);
  expect(JSON.stringify(mail.headerLines)).not.toContain(bcc);
  expect(mail.from.value).toEqual([{ name: sender.senderName, address: sender.senderAddress }]);
});

test('a relative recipient comes from the event, and a bad one is reported', async ({ shop }) => {
  const action = await shop.action({
    triggers: [{ event: 'ForgotPasswordStarted' }],
    email: { ...MAIL, recipient: { relative: 'data.ForgotPasswordStarted.contacts.email' } },
  });
  const email = address();
  for (const data of [
    { ForgotPasswordStarted: { contacts: { email } } },
    { contacts: { email } },
    { contacts: { email: `${email}, other@example.com` } },
    {},
  ]) {
    await publish(shop, 'ForgotPasswordStarted', data);
    await shop.site.settle();
  }
  expect(await shop.deliveriesOf(action, 'status error')).toEqual([
    { status: 'SUBMITTED', error: null },
    { status: 'SUBMITTED', error: null },
    { status: 'ERROR', error: expect.stringContaining('is not an email address') },
    { status: 'ERROR', error: expect.stringContaining('The event has nothing at') },
  ]);
});

test("two orders on a departure never see each other's details", async ({ shop }) => {
  const html = '{{clientInformation}}{{orderInformation}}{{linkToOverview}}';
  const attachments = ['ORDER_OVERVIEW_PDF', 'CALENDAR'];
  await shop.action({ email: { subject: '{{orderCode}}', html, attachments } });
  const trip = await shop.trip();
  const orders = await Promise.all([shop.book(trip), shop.book(trip)]);
  await shop.admin.call('updateTrip', { id: trip.id, input: { meetingPoint: 'The pier' } });
  const input = { departureId: trip.departures[0].id, message: 'We now meet at the pier.' };
  await shop.admin.call('sendTripEmail', { input });
  const read = async ({ contentType, content }) =>
    contentType === 'application/pdf' ? (await readPdf(content)).text : String(content);
  for (const [own, other] of [orders, orders.toReversed()]) {
    const mails = await shop.mailsFor(own);
    expect(mails.map(({ envelope }) => envelope)).toEqual(Array(4).fill([own.contact.email]));
    const files = await Promise.all(mails.flatMap((it) => it.attachments.map(read)));
    expect(files.join()).toContain(own.contact.email);
    const all = [...mails.flatMap((it) => [it.html, it.text]), ...files].join();
    for (const detail of [own.publicUrl, input.message]) expect(all).toContain(detail);
    for (const detail of [other.code, other.publicUrl, other.contact.email]) {
      expect(all).not.toContain(detail);
    }
  }
});

test('a wrong action is refused, naming the field', async ({ shop }) => {
  const { code } = await shop.action({ email: MAIL });
  const onStatus = (...rest) => [{ daily: true, conditions: [condition('ORDER_STATUS', ...rest)] }];
  for (const [input, field] of [
    [{ code }, 'code'],
    [{ code: 'ORDER_CONFIRMATION' }, 'code'],
    [{ color: '#12' }, 'color'],
    [{ email: undefined }, 'email'],
    [{ sms: { text: 'Hello' } }, 'sms'],
    [{ email: { ...MAIL, recipientType: 'CUSTOM_EMAIL' } }, 'email.to'],
    [{ email: { ...MAIL, cc: ['nobody'] } }, 'email.cc[0]'],
    [{ email: { ...MAIL, recipient: { absolute: 'nobody' } } }, 'email.recipient.absolute'],
    [{ email: { ...MAIL, recipient: {} } }, 'email.recipient'],
    [{ triggers: [{}] }, 'triggers[0]'],
    [{ triggers: [{ daily: true, event: 'ORDER_CONFIRMED' }] }, 'triggers[0]'],
    [{ triggers: [{ event: 'ORDER_CONFIRMD' }] }, 'triggers[0].event'],
    [{ triggers: onStatus('EQUAL', 'Gone') }, 'triggers[0].conditions[0].value'],
    [{ triggers: onStatus('LARGER_THAN', 'Draft') }, 'triggers[0].conditions[0].operator'],
  ]) {
    expect(await failure(shop.action({ email: MAIL, ...input }))).toMatchObject({ field });
  }
});

test('an update changes what it names, and null clears', async ({ shop }) => {
  const action = await shop.action({ color: '#0b5d56', email: { ...MAIL, senderName: 'Sigga' } });
  const fields = 'name color active triggers { event } email { subject text senderName }';
  const changes = { name: 'New', email: { text: 'Bye', senderName: null } };
  expect(await update(shop, action, changes, fields)).toEqual({
    name: 'New',
    color: '#0b5d56',
    active: true,
    triggers: [{ event: 'ORDER_CONFIRMED' }],
    email: { subject: MAIL.subject, text: 'Bye', senderName: null },
  });
  for (const [input, field] of [
    [{ email: { text: '{{nothing}}' } }, 'email.text'],
    [{ email: { subject: null } }, 'email.subject'],
    [{ sms: { text: 'Hello' } }, 'sms'],
  ]) {
    expect(await failure(update(shop, action, input))).toMatchObject({ field });
  }
});

test('an action fires only while it is on, and its deliveries outlast it', async ({ shop }) => {
  const [action, trip] = [await shop.action({ email: MAIL, active: false }), await shop.trip()];
  await shop.mailsFor(await shop.book(trip));
  await update(shop, action, { active: true });
  const order = await shop.book(trip);
  await shop.mailsFor(order);
  await shop.admin.call('deleteAction', { id: action.id });
  await shop.book(trip);

  expect(await ordersOf(shop, action)).toEqual([order.id]);
  expect((await failure(update(shop, action, { active: true }))).code).toBe('NOT_FOUND');
  expect((await shop.action({ email: MAIL, code: action.code })).code).toBe(action.code);
});

test("another workspace's action is out of reach", async ({ shop, site }) => {
  const [{ id }, other] = [await shop.action({ email: MAIL }), await site.shop()];
  for (const call of [
    () => update(other, { id }, { name: 'Mine' }),
    () => other.admin.call('deleteAction', { id }),
    () => other.admin.call('previewAction', { input: { actionId: id } }, 'recipient'),
  ]) {
    expect((await failure(call())).code).toBe('NOT_FOUND');
  }
  expect((await failure(shop.visitor.call('actions'))).code).toBe('NOT_AUTHORIZED');
});

test('a managed action keeps its name, code, recipient and attachments', async ({ shop }) => {
  const action = await managed(shop);
  for (const [input, field] of [
    [{ name: 'Mine' }, 'name'],
    [{ code: 'mine' }, 'code'],
    [{ triggers: [] }, 'triggers'],
    [{ email: { recipientType: 'WORKSPACE_ADMIN' } }, 'email.recipientType'],
    [{ email: { to: [address()] } }, 'email.to'],
    [{ email: { attachments: [] } }, 'email.attachments'],
    [{ email: { html: '{{nothing}}' } }, 'email.html'],
  ]) {
    expect(await failure(update(shop, action, input))).toMatchObject({ field });
  }
  const { message } = await failure(shop.admin.call('deleteAction', { id: action.id }));
  expect(message).toContain('managed');
});

test("a managed action's texts, sender, copies and switch can change", async ({ shop }) => {
  const [action, trip, cc, bcc] = [await managed(shop), await shop.trip(), address(), address()];
  const texts = { subject: 'Yours: {{tripName}}', html: '<p>See you</p>' };
  await update(shop, action, { email: { ...texts, senderName: 'Sigga', cc: [cc], bcc: [bcc] } });
  const order = await shop.book(trip);
  const [mail] = await shop.mailsFor(order);
  expect([mail.subject, mail.text.trim()]).toEqual(['Yours: Glacier walk', 'See you']);
  expect(mail.from.value[0].name).toBe('Sigga');
  expect(mail.envelope).toEqual([order.contact.email, cc, bcc]);

  await update(shop, action, { email: { subject: null, html: null } });
  expect((await shop.mailsFor(await shop.book(trip)))[0].subject).toContain('is confirmed');
  await update(shop, action, { active: false });
  expect(await shop.mailsFor(await shop.book(trip))).toEqual([]);
});

test('the five presets set up their channels and triggers', async ({ shop }) => {
  const fields = 'channel triggers { kind event }';
  const made = async (name, input) => {
    const { channel, triggers } = await preset(shop, name, input, fields);
    return [channel, ...triggers.map(({ kind, event }) => event ?? kind).sort()];
  };
  expect(await made('BLANK')).toEqual(['EMAIL']);
  expect(await made('ORDER_CONFIRMATION')).toEqual([
    'EMAIL',
    'ORDER_CREATED_EXTERNALLY',
    'ORDER_CREATED_INTERNALLY',
  ]);
  expect(await made('PAYMENT_CONFIRMATION')).toEqual(['EMAIL', expect.stringMatching(/VALIDATED/)]);
  expect(await made('PAYMENT_REMINDER')).toEqual(['EMAIL', 'SCHEDULE']);
  expect((await failure(made('WEBHOOK_BLANK'))).field).toBe('webhook.url');
  const webhook = { url: 'https://example.com/', secret: 'secret' };
  expect(await made('WEBHOOK_BLANK', { webhook })).toEqual(['WEBHOOK']);
});

test('with the Order Confirmation preset the customer gets one mail', async ({ site }) => {
  const shop = await site.shop({ language: 'is' });
  const [action, trip] = [await preset(shop, 'ORDER_CONFIRMATION'), await shop.trip()];
  const subjects = async (as) =>
    (await shop.mailsFor(await shop.book(trip, {}, { as }))).map(({ subject }) => subject);

  for (const as of [shop.visitor, shop.staff, shop.admin]) {
    expect(await subjects(as)).toEqual([expect.stringMatching(/^Bókunin þín /)]);
  }
  await update(shop, action, { active: false });
  expect(await subjects(shop.visitor)).toEqual([expect.stringContaining('er staðfest')]);
});

test('in a group the highest of those that match fire, and ties all do', async ({ shop }) => {
  const large = [
    { event: 'ORDER_CONFIRMED', conditions: [condition('TOTAL_PRICE', 'EQUAL', 200)] },
  ];
  const actions = [
    await shop.action({ email: MAIL, priorityGroup: 'a', priority: 5, triggers: large }),
    await shop.action({ email: MAIL, priorityGroup: 'a', priority: 5, triggers: large }),
    await shop.action({ email: MAIL, priorityGroup: 'a' }),
    await shop.action({ email: MAIL, priorityGroup: 'b', priority: -1 }),
    await shop.action({ email: MAIL, priority: -1 }),
  ];
  const trip = await shop.trip();
  const small = await shop.book(trip);
  await shop.site.settle();
  const big = await shop.book(trip, { adults: 2 });

  expect(await Promise.all(actions.map((it) => ordersOf(shop, it)))).toEqual([
    [big.id],
    [big.id],
    [small.id],
    [small.id, big.id],
    [small.id, big.id],
  ]);
});

test("a brand's orders and events speak under its name and address", async ({ shop, site }) => {
  const to = address();
  await shop.create('Brand', { code: 'ICE', name: 'Ice Tours', email: 'hi@ice.example' });
  await shop.action({
    triggers: [{ event: 'ORDER_CONFIRMED' }, { event: 'WinEvent' }],
    email: { subject: '{{workspace}}', text: 'Hello', to: [to] },
  });
  await shop.book(await shop.trip({ brand: 'ICE' }));
  await publish(shop, 'WinEvent', { brand_id: 'ice' });
  await shop.mailsFor(await shop.book(await shop.trip()));

  expect(
    site.smtp
      .to(to)
      .map((it) => `${it.subject} ${it.from.value[0].address}`)
      .sort(),
  ).toEqual([
    'Fjord Tours hello@fjord.example',
    'Ice Tours hi@ice.example',
    'Ice Tours hi@ice.example',
  ]);
});
