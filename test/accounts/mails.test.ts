import { createHash } from 'node:crypto';
import { visit } from '../pages/reading.ts';
import { expect, test } from '../support/fixtures.ts';
import { account, forgot, inbox, newAddress, resetMail } from './people.ts';

const STAND_IN = 'TOKEN-MADE-WHEN-SENT';

const works = async ({ url }) => expect((await visit(url)).status).toBe(200);

const smtpOf = ({ smtp }) => ({
  host: '127.0.0.1',
  port: smtp.port,
  user: 'own',
  pass: 'tern-pass',
});

function importTemplate(shop) {
  const input = {
    dispatchers: [
      {
        id: 'mail.smtp.fjord',
        dispatcher_type: 'Smtp',
        operator_id: 'fjord',
        brand_id: 'brand1',
        event_types: ['ForgotPasswordStarted'],
        enabled: true,
        config: smtpOf(shop.site),
        priority: 0,
      },
    ],
    templates: [
      {
        context: { recipient: { Relative: 'data.ForgotPasswordStarted.contacts.email' } },
        config: {
          template_html: '<html><a href="{{actionUrl}}">Reset</a></html>',
          template_plain: 'Go to {{actionUrl}}',
          template_subject: 'Our own reset',
        },
      },
    ],
  };
  return shop.admin.call('importMessagingConfig', { input }, 'actions { id }');
}

async function mailsBySubject(shop, email) {
  await forgot(shop.visitor, email);
  const mails = await inbox(shop, email);
  return Object.fromEntries(mails.map((it) => [it.subject.split(':')[0], it]));
}

test('an imported Forgot Password template carries a live link to a customer', async ({ shop }) => {
  await importTemplate(shop);
  const { 'Our own reset': mail } = await mailsBySubject(shop, (await account(shop)).email);
  expect(mail.user).toBe('own');
  expect(mail.html).toContain(mail.token);
  await works(mail);
});

test("staff get their link only in the built-in text, by the server's own mail", async ({
  shop,
}) => {
  await importTemplate(shop);
  const { id } = (await shop.admin.call('actions', {}, 'id code')).find(
    ({ code }) => code === 'ACCOUNT_ACTION',
  );
  const email = { subject: 'Edited', html: '<img src="https://other.example/{{token}}">' };
  await shop.admin.call('updateAction', { id, input: { email } });
  const mails = await mailsBySubject(shop, (await account(shop, ['ADMIN'])).email);
  expect(mails['Our own reset'].text.trim()).toBe('Go to');
  const builtIn = mails['Choose a new password'];
  expect(builtIn.user).toBeUndefined();
  expect(builtIn.html).not.toContain('other.example');
  await works(builtIn);
});

test('copies, other recipients and webhooks get no live token', async ({ shop, site }) => {
  const [{ email }, spy, copy] = [await account(shop), newAddress(), newAddress()];
  const triggers = [{ event: 'FORGOT_PASSWORD_STARTED' }];
  const content = {
    subject: 'Copy',
    html: '{{actionUrl}}',
    to: [email, spy],
    cc: [copy],
    bcc: [copy],
  };
  await shop.action({ triggers, email: content });
  const hook = await shop.action({
    triggers,
    webhook: { url: `${site.receiver.url}/in`, secret: 'hush' },
  });
  await works((await mailsBySubject(shop, email)).Copy);
  expect(await inbox(shop, spy)).toMatchObject([{ token: STAND_IN }]);
  expect(await inbox(shop, copy)).toEqual([]);
  const [{ message }] = await shop.deliveriesOf(hook, 'message { body }');
  expect(JSON.stringify(message.body)).toContain(email);
  expect(JSON.stringify(message.body)).not.toMatch(/token/i);
});

test('the mails are in Icelandic too', async ({ site }) => {
  const shop = await site.shop({ language: 'is' });
  const mail = await resetMail(shop, (await account(shop)).email);
  expect(mail.subject).toBe('Veldu nýtt lykilorð: Fjord Tours');
  expect((await visit(mail.url)).buttons).toEqual(['Vista lykilorðið']);
});

test('only the hash of a token is stored', async ({ shop, site }) => {
  const { id, email } = await account(shop);
  const { token } = await resetMail(shop, email);
  expect(await site.sql('SELECT hash FROM "SingleUseToken" WHERE "userId" = $1', [id])).toEqual([
    { hash: createHash('sha256').update(token).digest('hex') },
  ]);
});
