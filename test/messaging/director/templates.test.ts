// The registry is one for the process, so each test registers under its own shop's name.

import { MessagingDirector } from '../../../src/index.ts';
import { MINUTE } from '../../../src/platform/clock.ts';
import { lastMail, newAddress, reset } from '../../accounts/people.ts';
import { expect, failure, test } from '../../support/fixtures.ts';

const mail = ({ slug }, more = {}) => ({
  type: 'EMAIL',
  input: { to: `${slug}@example.com`, subject: 'From code', text: 'Hello', ...more },
});

async function deliveries({ site, admin }, fields = 'status error') {
  await site.settle();
  return (await admin.call('deliveries', {}, `nodes { ${fields} }`)).nodes.reverse();
}

function run({ site, slug }, resolver, more = {}) {
  MessagingDirector.registerTemplate(slug, resolver);
  const work = { type: 'MESSAGE', workspace: slug, input: { template: slug }, ...more };
  return site.server.modules.worker.addWork(work);
}

test('the director registers, finds and lists templates', ({ shop }) => {
  const resolver = () => [];
  expect(MessagingDirector.getTemplate(shop.slug)).toBeUndefined();
  expect(MessagingDirector.getTemplate('constructor')).toBeUndefined();
  MessagingDirector.registerTemplate(shop.slug, resolver);
  expect(MessagingDirector.getTemplate(shop.slug)).toBe(resolver);
  expect(MessagingDirector.getRegisteredTemplates()).toEqual(
    expect.arrayContaining(['ORDER_CONFIRMATION', 'ERROR_REPORT', shop.slug]),
  );
  expect(() => MessagingDirector.registerTemplate('A', {})).toThrow(TypeError);
});

test("a template reads the user and the order, in the order's workspace", async ({
  shop,
  site,
}) => {
  const { id: orderId, code, contact } = await shop.book(await shop.trip());
  MessagingDirector.registerTemplate(shop.slug, async ({ userId, orderId, note }, { modules }) => {
    const user = await modules.users.findUserById(userId);
    const order = await modules.orders.findOrder({ orderId });
    return [
      mail(shop, {
        from: 'shop@example.com',
        to: modules.users.primaryEmail(user).address,
        subject: `#${order.orderNumber}: ${order.pricing?.total}`,
        html: `<b>${user.profile?.address?.firstName}</b>, ${note}`,
      }),
    ];
  });
  const { orders, worker } = site.server.modules;
  const { userId } = await orders.findOrder({ orderId });
  await site.settle();
  const input = { template: shop.slug, userId, orderId, note: 'bring boots' };
  await worker.addWork({ type: 'MESSAGE', retries: 0, input });
  expect((await deliveries(shop, 'status orderId action { code }')).slice(1)).toEqual([
    { status: 'SUBMITTED', orderId, action: { code: shop.slug } },
  ]);
  expect(site.smtp.to(contact.email)[1]).toMatchObject({
    from: { text: 'shop@example.com' },
    subject: `#${code}: 100.00`,
    html: expect.stringContaining('<b>Anna</b>, bring boots'),
  });
});

test('one template sends on several channels, and one bad address stops no other', async ({
  shop,
}) => {
  const sms = (type, to) => ({ type, input: { to, text: 'Hello' } });
  await run(shop, () => [mail(shop), sms('TWILIO', '+3546111234'), sms('BULKGATE', '12')]);
  expect(await deliveries(shop, 'channel status error')).toEqual([
    { channel: 'EMAIL', status: 'SUBMITTED', error: null },
    { channel: 'SMS', status: 'QUEUED', error: 'No TWILIO dispatcher matches.' },
    { channel: 'SMS', status: 'ERROR', error: expect.stringContaining('not a valid phone') },
  ]);
});

test('a template that throws runs again, as often as its work allows', async ({ shop, site }) => {
  let isBroken = true;
  const resolver = () => (isBroken ? Promise.reject(new Error('No data')) : [mail(shop)]);
  await run(shop, resolver, { retries: 0 });
  await run(shop, resolver);
  expect(await deliveries(shop)).toEqual([
    { status: 'ERROR', error: 'No data' },
    { status: 'QUEUED', error: 'No data' },
  ]);
  isBroken = false;
  await site.advance(MINUTE);
  expect(await deliveries(shop, 'status')).toEqual([{ status: 'ERROR' }, { status: 'SUBMITTED' }]);
});

test('a malformed item is named, and none of its list is sent', async ({ shop }) => {
  await run(shop, () => [mail(shop), mail(shop, { to: 'nobody' })]);
  expect(await deliveries(shop)).toEqual([
    { status: 'ERROR', error: expect.stringContaining('work[1].input.to') },
  ]);
});

test('addWork refuses what it cannot do', async ({ shop, site }) => {
  await site.shop();
  const field = async (work) =>
    (await failure(site.server.modules.worker.addWork(work))).details.field;
  const message = (input) => ({ type: 'MESSAGE', workspace: shop.slug, input });
  expect(await field(mail(shop))).toBe('workspace');
  expect(await field(message({ template: 'UNHEARD_OF' }))).toBe('input.template');
  expect(await field(message({ template: 'ORDER_CONFIRMATION', orderId: shop.id }))).toBe(
    'input.orderId',
  );
  expect(await deliveries(shop)).toEqual([]);
});

test('work that is added in answer to a failure starts no loop', async ({ shop }) => {
  MessagingDirector.registerTemplate(shop.slug, async (_, { modules }) => {
    await modules.worker.addWork({ type: 'SMS', input: { to: '12', text: 'It failed' } });
    return [];
  });
  const email = { subject: 'Unused', text: 'Unused' };
  await shop.action({ code: shop.slug, email, triggers: [{ event: 'NOTIFICATION_FAILED' }] });
  const work = { type: 'SMS', workspace: shop.slug, input: { to: '34', text: 'Hello' } };
  await shop.site.server.modules.worker.addWork(work);
  expect(await deliveries(shop, 'recipient')).toEqual([{ recipient: '34' }, { recipient: '12' }]);
});

test("createServer's plugins get the modules, and one that throws stops it", async ({
  shop,
  site,
}) => {
  const env = { WAYPOST_ROLE: 'api' };
  const plugin = ({ modules }) => modules.worker.addWork({ ...mail(shop), workspace: shop.slug });
  await site.addServer(env, { plugins: [plugin] });
  expect(await deliveries(shop, 'status')).toEqual([{ status: 'SUBMITTED' }]);
  const broken = () => Promise.reject(new Error('No licence'));
  await expect(site.addServer(env, { plugins: [broken] })).rejects.toThrow('No licence');
});

test('a built-in mail is in the language of its locale, if it comes in that', async ({
  shop,
  site,
}) => {
  const order = await shop.book(await shop.trip());
  const inIcelandic = (input, api) =>
    MessagingDirector.getTemplate('ORDER_REJECTION')({ ...input, locale: 'is' }, api);
  MessagingDirector.registerTemplate(shop.slug, inIcelandic);
  for (const [template, locale] of [
    ['ORDER_REJECTION', 'is-IS'],
    ['ORDER_REJECTION', 'de'],
    ['ORDER_REJECTION', 'ja'],
    [shop.slug],
  ]) {
    await site.settle();
    const input = { template, orderId: order.id, locale };
    await site.server.modules.worker.addWork({ type: 'MESSAGE', input });
  }
  const [, ...mails] = await shop.mailsFor(order);
  expect(
    mails.map(({ subject, text }) => [subject.split(' ')[0], text.includes('Brottför')]),
  ).toEqual([
    ['Við', true],
    ['Wir', false],
    ['We', false],
    ['Við', true],
  ]);
});

test("code can ask for an account mail, whose token is the server's", async ({ shop, site }) => {
  const { worker, users } = site.server.modules;
  const invitation = { email: newAddress(), firstName: 'Nanna' };
  const { id: userId } = await shop.admin.call('enrollUser', { input: invitation });
  expect((await users.findUserById(userId)).profile.address.firstName).toBe('Nanna');
  await site.settle();
  const input = { template: 'ACCOUNT_ACTION', userId, action: 'reset-password', token: 'mine' };
  await worker.addWork({ type: 'MESSAGE', input });
  const { subject, token } = await lastMail(shop, invitation.email);
  expect(subject).toBe('Choose a new password: Fjord Tours');
  expect(await reset(shop, token)).toMatchObject({ token: expect.any(String) });
  const stranger = { type: 'MESSAGE', workspace: shop.slug, input: { ...input, userId: shop.id } };
  await expect(worker.addWork(stranger)).rejects.toThrow('input.userId: there is no such user.');
});
