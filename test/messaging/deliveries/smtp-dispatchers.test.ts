import { MINUTE } from '../../../src/platform/clock.ts';
import { expect, failure, test } from '../../support/fixtures.ts';

/** The mail server tells dispatchers apart by their login, which is their name. */
function dispatcher(shop, name, more = {}) {
  const smtp = { host: '127.0.0.1', port: shop.site.smtp.port, user: name, pass: 'puffin-pass' };
  return shop.create('Dispatcher', { name, smtp, ...more });
}

const inbox = (shop) => `${shop.slug}@example.com`;

function alert(shop, more = {}, email = {}) {
  return shop.action({
    triggers: [{ event: 'TIDE_TURNED' }, { event: 'WIND_ROSE' }],
    email: { subject: 'Alert', text: 'Look', to: [inbox(shop)], ...email },
    ...more,
  });
}

/** Who has sent to the shop's inbox since the last call. */
async function senders(shop) {
  await shop.site.settle();
  const mails = shop.site.smtp.to(inbox(shop)).filter(({ seen }) => !seen);
  return mails.map((it) => Object.assign(it, { seen: true }).user || 'MAIL_URL').sort();
}

async function publish(shop, name, brand?) {
  await shop.admin.call('publishEvent', { input: { name, brand } });
  return senders(shop);
}

test('the highest that lists the event sends, a tie all, and else MAIL_URL', async ({ shop }) => {
  await alert(shop);
  const events = ['TideTurned'];
  await dispatcher(shop, 'low', { events });
  await dispatcher(shop, 'off', { priority: 9, enabled: false });
  expect(await publish(shop, 'WIND_ROSE')).toEqual(['MAIL_URL']);
  expect(await publish(shop, 'TIDE_TURNED')).toEqual(['low']);
  await dispatcher(shop, 'high', { events, priority: 2 });
  expect(await publish(shop, 'TIDE_TURNED')).toEqual(['high']);
  await dispatcher(shop, 'all', { priority: 2 });
  expect(await publish(shop, 'TIDE_TURNED')).toEqual(['all', 'high']);
  expect(await publish(shop, 'WIND_ROSE')).toEqual(['all']);
});

test("a brand's dispatcher never sends for another, not on a retry either", async ({
  shop,
  site,
}) => {
  await alert(shop);
  await dispatcher(shop, 'north', { brand: 'north' });
  expect(await publish(shop, 'TIDE_TURNED', 'north')).toEqual(['north']);
  site.smtp.refusals.set(inbox(shop), 451);
  expect(await publish(shop, 'TIDE_TURNED', 'south')).toEqual([]);
  site.smtp.refusals.delete(inbox(shop));
  await site.advance(MINUTE);
  expect(await senders(shop)).toEqual(['MAIL_URL']);
});

test('a bound action uses its dispatcher alone, and waits while it is off', async ({
  shop,
  site,
}) => {
  await dispatcher(shop, 'high', { priority: 9 });
  const { id } = await dispatcher(shop, 'bound');
  await alert(shop, { dispatcherId: id });
  expect(await publish(shop, 'TIDE_TURNED')).toEqual(['bound']);
  expect((await failure(shop.admin.call('deleteDispatcher', { id }))).code).toBe('IN_USE');
  await shop.admin.call('updateDispatcher', { id, input: { enabled: false } });
  expect(await publish(shop, 'TIDE_TURNED')).toEqual([]);
  await shop.admin.call('updateDispatcher', { id, input: { enabled: true } });
  await site.advance(15 * MINUTE);
  expect(await senders(shop)).toEqual(['bound']);
});

test('a refused login holds the mail, and its password is nowhere', async ({ shop, site }) => {
  const smtp = { host: '127.0.0.1', port: site.smtp.port, user: 'puffin-user', pass: 'wrong' };
  const { id } = await dispatcher(shop, 'own', { smtp });
  const action = await alert(shop);
  expect(await publish(shop, 'TIDE_TURNED')).toEqual([]);
  expect(await shop.deliveriesOf(action, 'status error')).toEqual([
    { status: 'QUEUED', error: expect.stringContaining('535') },
  ]);
  const input = { smtp: { ...smtp, pass: 'puffin-pass' } };
  const { settings } = await shop.admin.call('updateDispatcher', { id, input }, 'settings');
  expect(settings).toEqual({ host: '127.0.0.1', port: site.smtp.port });
  await site.advance(MINUTE);
  expect(await senders(shop)).toEqual(['puffin-user']);
  for (const table of ['Dispatcher', 'DispatcherPause', 'Event', 'Delivery', 'DeliveryStep']) {
    expect(await site.sql(`SELECT FROM "${table}" t WHERE t::text ~ 'puffin|wrong'`)).toEqual([]);
  }
});

test("another workspace's dispatcher is out of reach", async ({ shop, site }) => {
  const { id } = await dispatcher(await site.shop(), 'theirs');
  expect((await failure(alert(shop, { dispatcherId: id }))).code).toBe('NOT_FOUND');
  expect((await failure(shop.admin.call('deleteDispatcher', { id }))).code).toBe('NOT_FOUND');
  await alert(shop);
  expect(await publish(shop, 'TIDE_TURNED')).toEqual(['MAIL_URL']);
});

test('copies go once, however often the main recipient is refused for now', async ({
  shop,
  site,
}) => {
  const [cc, bcc] = [`cc-${inbox(shop)}`, `bcc-${inbox(shop)}`];
  const action = await alert(shop, {}, { cc: [cc], bcc: [bcc] });
  site.smtp.refusals.set(inbox(shop), 451);
  await publish(shop, 'TIDE_TURNED');
  await site.advance(MINUTE);
  site.smtp.refusals.delete(inbox(shop));
  await site.advance(MINUTE);
  expect(await shop.deliveriesOf(action, 'status')).toEqual([{ status: 'SUBMITTED' }]);
  expect([inbox(shop), cc, bcc].map((it) => site.smtp.to(it).length)).toEqual([1, 1, 1]);
  const [[main], [copy]] = [site.smtp.to(inbox(shop)), site.smtp.to(cc)];
  expect([main.cc.text, main.bcc, main.messageId]).toEqual([cc, undefined, copy.messageId]);
});

test('a copy that is refused for now goes later, and nobody gets two', async ({ shop, site }) => {
  const [early, late, gone] = ['early', 'late', 'gone'].map((it) => `${it}-${inbox(shop)}`);
  const action = await alert(shop, {}, { cc: [early, inbox(shop), late], bcc: [gone] });
  const counts = () => [inbox(shop), early, late, gone].map((it) => site.smtp.to(it).length);
  site.smtp.refusals.set(late, 451).set(gone, 451);
  await publish(shop, 'TIDE_TURNED');
  await site.advance(MINUTE);
  const [{ status, error }] = await shop.deliveriesOf(action, 'status error');
  expect([status, counts()]).toEqual(['QUEUED', [1, 1, 0, 0]]);
  expect(error).toMatch(new RegExp(`^The recipient's mail has gone.*${late}: .*451`));

  site.smtp.refusals.delete(late);
  await site.advance(MINUTE);
  site.smtp.refusals.set(gone, 550);
  await site.advance(MINUTE);
  const [ended] = await shop.deliveriesOf(action, 'status history { detail }');
  expect([ended.status, counts()]).toEqual(['SUBMITTED', [1, 1, 1, 0]]);
  expect(ended.history.at(-1).detail).toMatch(new RegExp(`${gone}: .*550`));
});

test.for([
  [550, undefined, 'BOUNCED'],
  [550, 451, 'BOUNCED'],
  [451, 550, 'QUEUED'],
  [undefined, 550, 'SUBMITTED'],
])(
  'the main recipient decides: %s, with a copy %s, is %s',
  async ([own, other, status], { shop, site }) => {
    const cc = `cc-${inbox(shop)}`;
    const action = await alert(shop, {}, { cc: [cc] });
    site.smtp.refusals.set(inbox(shop), own).set(cc, other);
    await publish(shop, 'TIDE_TURNED');
    expect(await shop.deliveriesOf(action, 'status')).toEqual([{ status }]);
  },
);

const imported = (site) => ({
  dispatchers: [
    {
      id: 'mail.smtp.fjord',
      dispatcher_type: 'Smtp',
      operator_id: 'fjord',
      brand_id: 'brand1',
      event_types: ['ForgotPasswordStarted'],
      enabled: true,
      config: { host: '127.0.0.1', port: site.smtp.port, user: 'imported', pass: 'puffin-pass' },
      priority: 0,
      created: { $date: '2026-06-01T10:00:00.000Z' },
      updated: { $date: '2026-06-01T10:00:00.000Z' },
      owner_id: 'fjord',
    },
  ],
  templates: [
    {
      context: { recipient: { Relative: 'data.ForgotPasswordStarted.contacts.email' } },
      config: {
        template_html: '<html>Hello {{ data.player_id }}</html>',
        template_plain: 'Hello in plain text',
        template_subject: 'Reset for {{ data.player_id }}',
      },
    },
  ],
});

test('imported JSON sends to the recipient in the event, once after two imports', async ({
  shop,
  site,
}) => {
  const load = () =>
    shop.admin.call('importMessagingConfig', { input: imported(site) }, 'actions { id }');
  expect(await load()).toEqual(await load());
  const data = { player_id: 'A&B', ForgotPasswordStarted: { contacts: { email: inbox(shop) } } };
  await shop.admin.call('publishEvent', { input: { name: 'ForgotPasswordStarted', data } });
  expect(await senders(shop)).toEqual(['imported']);
  const [{ subject, html, text }] = site.smtp.to(inbox(shop));
  expect([subject, html.trim(), text.trim()]).toEqual([
    'Reset for A&B',
    '<html>Hello A&amp;B</html>',
    'Hello in plain text',
  ]);
});

test('an import with one fault names it, and stores nothing', async ({ shop, site }) => {
  const input = imported(site);
  input.templates[0].config.template_html = '{{#if}';
  const { field } = await failure(
    shop.admin.call('importMessagingConfig', { input }, 'actions { id }'),
  );
  expect([field, await shop.count('Dispatcher')]).toEqual(['templates[0]', 0]);
});
