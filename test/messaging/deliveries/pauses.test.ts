import { HOUR, MINUTE, SECOND } from '../../../src/platform/clock.ts';
import { ACCOUNTS, newChat, newNumber, withProviders } from '../../channels/providers.ts';
import { expect, failure } from '../../support/fixtures.ts';
import { MailServer } from '../../support/mail-server.ts';
import { waypost } from '../../support/process.ts';
import { Site } from '../../support/site.ts';

const { test, providers } = withProviders();

const QUOTA = '550 5.4.5 Daily user sending limit exceeded.';
const PAUSE = 'dispatcherId type sender reason heldMessages';

const smtpOf = ({ site, slug }) => ({
  host: '127.0.0.1',
  port: site.smtp.port,
  user: slug,
  pass: 'puffin',
});
const connect = (shop) => shop.create('Dispatcher', { name: 'Office', smtp: smtpOf(shop) });

/** From now on the mail server gives this reply to the shop's own login. Undefined: no more. */
function refuse({ site, slug }, reply?: string, step = 'DATA') {
  const tries = [];
  site.smtp.objection = (at, { user }) => at === step && user === slug && tries.push(at) && reply;
  return tries;
}

async function pausesOf(shop) {
  await shop.site.settle();
  return shop.admin.call('dispatcherPauses', {}, PAUSE);
}

async function deliveryOf(shop, order, fields = 'status attempts') {
  await shop.site.settle();
  return (await shop.read(order, `deliveries { ${fields} }`)).deliveries.at(-1);
}

const eventsOf = (shop, name) => shop.count('Event', `name = 'DISPATCHER_${name}'`);

async function gaugesOf(site) {
  const text = await (await fetch(`${site.url}/metrics`)).text();
  return ['dispatchers_paused', 'deliveries_held'].map((name) =>
    Number(text.match(new RegExp(`^waypost_${name} (\\d+)`, 'm'))[1]),
  );
}

test('a full quota holds every mail for as long as it lasts, and all are told', async ({
  shop,
  site,
}) => {
  const { id } = await connect(shop);
  await shop.create('Dispatcher', { name: 'Bot', telegram: ACCOUNTS.telegram });
  const chat = newChat();
  const messages = [{ type: 'PLAINTEXT', content: '{{data.name}}: {{data.reason}}' }];
  await shop.action({
    triggers: [{ event: 'DISPATCHER_PAUSED' }],
    telegram: { to: [chat], messages },
  });
  const trip = await shop.trip();
  const tries = refuse(shop, QUOTA);
  const orders = [await shop.book(trip)];
  await site.settle();
  orders.push(await shop.book(trip), await shop.book(trip));

  const reason = expect.stringContaining(QUOTA);
  const pause = { dispatcherId: id, type: 'SMTP', sender: null, reason, heldMessages: 3 };
  expect([await pausesOf(shop), tries.length]).toEqual([[pause], 1]);
  expect((await shop.admin.call('dispatchers', {}, `pauses { ${PAUSE} }`))[0].pauses).toEqual([
    pause,
  ]);
  expect(await gaugesOf(site)).toEqual([1, 3]);
  expect(providers.to(chat)).toMatchObject([{ text: expect.stringMatching(/^Office: .*5\.4\.5/) }]);
  const [alert] = site.smtp.to('hello@fjord.example');
  expect([alert.user, alert.text]).toEqual([undefined, expect.stringMatching(/Office.*5\.4\.5/s)]);
  const { status, stdout } = await waypost(['doctor', '--only', 'dispatchers'], site.env).ended;
  expect([status, stdout]).toEqual([
    1,
    expect.stringMatching(/dispatchers-paused.*"Office".*held=3/s),
  ]);

  for (let day = 0; day < 4; day++) await site.advance(24 * HOUR);
  expect(tries).toHaveLength(5);
  expect(await deliveryOf(shop, orders[0], 'status attempts error history { detail }')).toEqual({
    status: 'QUEUED',
    attempts: 0,
    error: reason,
    history: [{ detail: reason }],
  });

  refuse(shop);
  await site.advance(16 * MINUTE);
  for (const order of orders) expect(await shop.mailsFor(order)).toHaveLength(1);
  await site.advance(MINUTE);
  expect([await pausesOf(shop), await gaugesOf(site)]).toEqual([[], [0, 0]]);
  expect([providers.to(chat).length, await eventsOf(shop, 'RESUMED')]).toEqual([1, 1]);
});

test.for([
  ['RCPT TO', '550 5.1.1 <QuotaExceededException@example.com>: No such user', 'BOUNCED'],
  ['RCPT TO', '550 <SendAsDenied@example.com> is unknown', 'BOUNCED'],
  ['RCPT TO', '552 5.2.2 The email account that you tried to reach is over quota', 'BOUNCED'],
  ['RCPT TO', '452 4.2.2 The email account that you tried to reach is over quota', 'retried'],
  ['RCPT TO', '554 5.7.1 Refused by policy', 'ERROR'],
  ['DATA', '552 5.3.4 Message size exceeds fixed limit', 'ERROR'],
  ['DATA', '550 5.7.1 This looks like spam', 'ERROR'],
  ['DATA', '432 4.3.2 Concurrent connections limit exceeded', 'retried'],
  ['DATA', '554 5.2.2 mailbox full', 'paused'],
  ['DATA', '554 5.2.0 STOREDRV.Submission.Exception:SubmissionQuotaExceededException', 'paused'],
  ['MAIL FROM', '550 5.2.251 Sender throttled due to continuous mailbox full errors', 'paused'],
  ['RCPT TO', QUOTA, 'paused'],
  ['RCPT TO', '554 5.7.1 <anna@example.com>: Relay access denied', 'paused'],
  ['DATA', '554 5.2.0 STOREDRV.Submission.Exception:SendAsDeniedException', 'sender paused'],
  ['MAIL FROM', '553 Not your address', 'sender paused'],
])('at %s, "%s" is %s', async ([step, reply, end], { shop }) => {
  const { id } = await connect(shop);
  refuse(shop, reply, step);
  const order = await shop.book(await shop.trip());
  const { status, attempts } = await deliveryOf(shop, order);
  const [pause] = await pausesOf(shop);
  const waiting = pause ? `${pause.sender ? 'sender ' : ''}paused` : 'retried';
  expect([status === 'QUEUED' ? waiting : status, attempts > 0]).toEqual([end, !pause]);
  expect(pause?.reason ?? '').not.toContain('anna@');

  refuse(shop);
  await shop.admin.call('deleteDispatcher', { id });
  expect(await shop.mailsFor(order)).toHaveLength(status === 'QUEUED' ? 1 : 0);
});

test.for(['updateDispatcher', 'resumeDispatcher', 'testAction'])(
  '%s sends what was held at once',
  async (name, { shop }) => {
    const { id } = await connect(shop);
    const action = await shop.action({ triggers: [], email: { subject: 'Test', text: 'Hello' } });
    refuse(shop, QUOTA);
    const order = await shop.book(await shop.trip());
    const args = {
      updateDispatcher: { id, input: { smtp: smtpOf(shop) } },
      resumeDispatcher: { id },
      testAction: { input: { actionId: action.id, to: 'me@example.com' } },
    }[name];
    await shop.site.settle();
    await shop.admin.call(name, args);
    expect(await pausesOf(shop)).toMatchObject([{ heldMessages: 1 }]);

    refuse(shop);
    await shop.admin.call(name, args);
    expect(await shop.mailsFor(order)).toHaveLength(1);
    expect([await pausesOf(shop), await eventsOf(shop, 'PAUSED')]).toEqual([[], 1]);
  },
);

test('a mail that alone is refused does not keep the others back for good', async ({
  shop,
  site,
}) => {
  await connect(shop);
  const trip = await shop.trip();
  site.smtp.objection = (_, { address }) => address === 'far@example.com' && '550 Relaying denied';
  const far = await shop.book(trip, {}, { client: { email: 'far@example.com' } });
  await site.settle();
  const other = await shop.book(trip);
  const refused = await deliveryOf(shop, far, 'id nextAttemptAt');
  const held = await deliveryOf(shop, other, 'nextAttemptAt');
  expect(Date.parse(refused.nextAttemptAt) - Date.parse(held.nextAttemptAt)).toBe(SECOND);
  // A slow machine would use up that second before it starts either job, so it is stretched.
  await site.sql(
    `SELECT graphile_worker.reschedule_jobs(ARRAY[id], run_at := run_at + interval '10 minutes')
     FROM graphile_worker.jobs WHERE key = $1`,
    [`held ${refused.id}`],
  );
  await site.advance(MINUTE);
  expect(await shop.mailsFor(other)).toHaveLength(1);
  expect(await eventsOf(shop, 'PAUSED')).toBe(1);
  site.smtp.objection = undefined;
  await site.advance(HOUR);
  expect(site.smtp.to('far@example.com')).toHaveLength(1);
});

test("one workspace's refused sender stops no other's mail", async ({ shop, site }) => {
  const odd = await site.shop({ email: 'odd@elsewhere.example' });
  site.smtp.objection = (_, { address }) =>
    address === 'odd@elsewhere.example' && '553 5.7.1 Not yours';
  const held = await odd.book(await odd.trip());
  expect(await pausesOf(odd)).toMatchObject([
    { dispatcherId: null, sender: 'odd@elsewhere.example' },
  ]);
  expect(await shop.mailsFor(await shop.book(await shop.trip()))).toHaveLength(1);
  expect(await pausesOf(shop)).toEqual([]);

  site.smtp.objection = undefined;
  await site.root.call('resumeServerDispatcher', { type: 'SMTP' }, 'type');
  expect(await odd.mailsFor(held)).toHaveLength(1);
  const unset = site.root.call('resumeServerDispatcher', { type: 'TWILIO' }, 'type');
  expect((await failure(unset)).code).toBe('NOT_FOUND');
});

test("the server's own pause outlasts a restart, and ends with new settings", async ({
  onTestFinished,
}) => {
  const site = await Site.start({ WAYPOST_ROLE: 'api' });
  const spare = await new MailServer().start();
  onTestFinished(() => Promise.all([site.stop(), spare.stop()]));
  let tries = 0;
  site.smtp.objection = (step) => step === 'DATA' && ++tries && QUOTA;
  const shops = [await site.shop(), await site.shop()];
  const orders = [];
  for (const shop of shops) {
    const worker = await site.addServer({ WAYPOST_ROLE: 'all' });
    orders.push(await shop.book(await shop.trip()));
    // The confirmation, and the word to staff.
    expect(await pausesOf(shop)).toMatchObject([{ dispatcherId: null, heldMessages: 2 }]);
    await worker.stop();
  }
  const own = await site.root.call('serverDispatchers', {}, 'pauses { heldMessages }');
  expect([own, tries]).toEqual([[{ pauses: [{ heldMessages: 4 }] }], 1]);

  await site.addServer({ WAYPOST_ROLE: 'all', MAIL_URL: spare.url });
  await expect
    .poll(() => orders.map(({ contact }) => spare.to(contact.email).length))
    .toEqual([1, 1]);
});

test('an outage that lasts pauses, and a reminder never goes after its departure', async ({
  shop,
  site,
}) => {
  await shop.create('Dispatcher', { name: 'Texts', twilio: ACCOUNTS.twilio });
  const trip = await shop.trip({ departures: [{ startsAt: '2027-01-17T09:00' }] });
  const text = (minutesBeforeDeparture) =>
    shop.action({
      triggers: [{ minutesBeforeDeparture }],
      sms: { text: `${minutesBeforeDeparture}` },
    });
  const [reminder, thanks] = [await text(240), await text(-60)];
  const phone = newNumber();
  await shop.book(trip, {}, { client: { phone } });
  const forms = [];
  providers.hooks.set(phone, ({ form }) => forms.push(form) && [503, 'Down']);
  await site.advanceTo('2027-01-17T05:00Z');
  expect(Math.round(forms[0].ValidityPeriod / 60)).toBe(240);
  expect(await pausesOf(shop)).toEqual([]);
  for (let round = 0; round < 8; round++) await site.advance(5 * MINUTE);
  expect(await pausesOf(shop)).toMatchObject([{ type: 'TWILIO', heldMessages: 1 }]);

  await site.advanceTo('2027-01-17T10:01Z');
  providers.hooks.delete(phone);
  await site.advanceTo('2027-01-17T17:00Z');
  expect(await shop.deliveriesOf(reminder, 'status error')).toEqual([
    { status: 'DROPPED', error: 'The trip left before it could be sent.' },
  ]);
  expect(await shop.deliveriesOf(thanks, 'status')).toEqual([{ status: 'SUBMITTED' }]);
  expect(providers.to(phone)).toMatchObject([{ text: '-60' }]);
});

test('a retry drops a daily mail and a timed webhook once the trip has left', async ({
  shop,
  site,
}) => {
  const trip = await shop.trip({ departures: [{ startsAt: '2027-01-16T09:00' }] });
  const order = await shop.book(trip);
  await site.settle();
  const webhook = { url: `${site.receiver.url}/late`, secret: 'hush' };
  const actions = [
    await shop.action({ triggers: [{ daily: true }], email: { subject: 'Today', text: 'Come' } }),
    await shop.action({ triggers: [{ minutesBeforeDeparture: 7 * 60 }], webhook }),
  ];
  site.smtp.refusals.set(order.contact.email, 451);
  site.receiver.on('/late', (response) => response.writeHead(503).end());
  await site.advanceTo('2027-01-16T02:01Z');
  await site.advanceTo('2027-01-16T09:01Z');
  for (const action of actions)
    expect(await shop.deliveriesOf(action, 'status')).toEqual([{ status: 'DROPPED' }]);
});

test('a call to pay is dropped once there is nothing to pay for', async ({ shop, site }) => {
  const { id } = await connect(shop);
  const trip = await shop.trip();
  const paid = await shop.book(trip);
  await site.settle();
  refuse(shop, QUOTA);
  const reminder = (await shop.admin.call('actions', {}, 'id code')).find(
    ({ code }) => code === 'PAYMENT_REMINDER',
  );
  await shop.admin.call('runAction', { input: { actionId: reminder.id, orderId: paid.id } });
  await site.settle();
  await shop.pay(paid, '100');
  await shop.useSandbox();
  const offer = await shop.action({
    triggers: [{ event: 'ORDER_PENDING' }],
    email: { subject: 'Pay', text: 'Now' },
  });
  const lapsed = await shop.book(trip);
  await site.settle();
  await shop.cancel(lapsed);

  refuse(shop);
  await shop.admin.call('resumeDispatcher', { id });
  expect([
    ...(await shop.deliveriesOf(reminder, 'status error')),
    ...(await shop.deliveriesOf(offer, 'status error')),
  ]).toEqual([
    { status: 'DROPPED', error: 'The payment that it asks for is no longer due.' },
    { status: 'DROPPED', error: 'The places that it offers are no longer held.' },
  ]);
});
