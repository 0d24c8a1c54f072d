import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { exampleIn } from '../../support/doc-examples.ts';
import { expect, testWith } from '../../support/fixtures.ts';
import { PROJECT, scratchFolder, startWaypost, waypost } from '../../support/process.ts';

// Only the spawned server sends, since only it has the plugins.
const test = testWith(() => ({ WAYPOST_ROLE: 'api' }));

const OVERRIDE = `import { MessagingDirector } from 'waypost';
export default () => MessagingDirector.registerTemplate('ERROR_REPORT', (it) => [
  { type: 'EMAIL', input: { to: 'own@example.com', subject: it.actionCode + ' ' + it.locale } },
]);`;

test('plugins from any folder wrap and override built-in messages', async ({ shop, site }) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'alerts.js'), exampleIn('plugins.md', 'js'));
  writeFileSync(join(cwd, 'errors.js'), OVERRIDE);
  const env = { ...site.env, WAYPOST_ROLE: 'all', ERROR_REPORT_RECIPIENT: 'support@example.com' };
  await startWaypost(env, { cwd, args: ['--plugin', './alerts.js', '--plugin', 'errors.js'] });
  site.receiver.on('/gone', (reply) => reply.writeHead(410).end());
  const hook = await shop.action({ webhook: { url: `${site.receiver.url}/gone`, secret: 'hush' } });
  // Far ahead, so that no payment reminder is due by the real clock.
  const trip = await shop.trip({ departures: [{ startsAt: '2099-07-10T09:00' }] });
  const order = await shop.book(trip);

  expect(await shop.mailsFor(order)).toMatchObject([
    {
      from: { value: [{ name: 'Fjord Tours', address: 'hello@fjord.example' }] },
      subject: `Booking ${order.code} is confirmed: Glacier walk`,
      attachments: expect.arrayContaining([
        expect.objectContaining({ filename: `${order.code}.ics` }),
      ]),
    },
  ]);
  const subjects = (name) => site.smtp.to(`${name}@example.com`).map(({ subject }) => subject);
  expect(['desk', 'own', 'support'].map(subjects)).toEqual([
    [`New order ${order.code}`],
    [`${hook.code} en`],
    [],
  ]);
});

test('a plugin that is missing or broken stops the start, by name', async ({ site }) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'broken.js'), 'export default () => { throw new Error("No licence"); }');
  const start = (file) => waypost(['start', '--plugin', file], site.env, { cwd }).ended;
  expect(await Promise.all(['gone.js', 'broken.js'].map(start))).toMatchObject([
    { status: 1, stderr: expect.stringMatching(/There is no plugin at .*gone\.js/) },
    { status: 1, stderr: expect.stringContaining('The plugin broken.js failed: No licence') },
  ]);
});

test("the library's types need no other package", () => {
  const files = new Set([join(PROJECT, 'dist/index.d.ts')]);
  for (const file of files) {
    const text = readFileSync(file, 'utf8');
    for (const [, name] of text.matchAll(/(?:from |import[ (]|types=)['"](.+?)['"]/g)) {
      expect(name, file).toMatch(/^(\.|node:)/);
      if (name[0] === '.') files.add(join(dirname(file), name.replace(/\.[jt]s$/, '.d.ts')));
    }
  }
  expect(files).toContain(join(PROJECT, 'dist/messaging/director/types.d.ts'));
});

test('code makes an access token for a user', async ({ shop, site }) => {
  const email = 'guide@example.com';
  await shop.admin.call('enrollUser', { input: { email, roles: ['GUIDE'] } });
  const { users } = site.server.modules;
  const { token } = await users.createAccessToken(email, { workspace: shop.slug });
  const guide = shop.visitor.with({ authorization: `Bearer ${token}` });
  expect(await guide.call('me', {}, 'email')).toEqual({ email });
  await expect(users.createAccessToken('nobody@example.com')).rejects.toThrow('no user');
});
