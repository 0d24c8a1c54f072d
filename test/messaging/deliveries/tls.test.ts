import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { join } from 'node:path';
import { expect, testWith } from '../../support/fixtures.ts';
import { MailServer } from '../../support/mail-server.ts';
import { scratchFolder, startWaypost } from '../../support/process.ts';

const test = testWith(() => ({ WAYPOST_ROLE: 'api' }));

function certificate() {
  const [key, path] = ['key.pem', 'cert.pem'].map((name) => join(scratchFolder(), name));
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2
    -subj /CN=test -addext subjectAltName=IP:127.0.0.1`.split(/\s+/);
  execFileSync('openssl', [...request, '-keyout', key, '-out', path], { stdio: 'ignore' });
  return { path, pair: { key: readFileSync(key), cert: readFileSync(path) } };
}

test('webhooks and mail go over TLS, to trusted certificates only', async ({
  site,
  onTestFinished,
}) => {
  const [trusted, unknown] = [certificate(), certificate()];
  const heard = [];
  const ports = { web: [], smtp: [] };
  for (const { pair } of [trusted, unknown]) {
    const web = createServer(pair, (request, reply) => reply.end(`${heard.push(request.url)}`));
    await once(web.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void web.close());
    ports.web.push(web.address().port);
    for (const secure of [true, false]) {
      const options = { ...pair, secure, disabledCommands: [], allowInsecureAuth: false };
      const smtp = await new MailServer().start(options);
      onTestFinished(() => smtp.stop());
      ports.smtp.push({ port: smtp.port, secure });
    }
  }
  const allowed = [...ports.web, ...ports.smtp.map(({ port }) => port)];
  const server = await startWaypost({
    ...site.env,
    WAYPOST_ROLE: 'all',
    WAYPOST_LOG_LEVEL: 'debug',
    WAYPOST_OUTBOUND_ALLOW: allowed.map((port) => `127.0.0.1:${port}`).join(),
    NODE_EXTRA_CA_CERTS: trusted.path,
  });
  const shop = await site.shop();
  shop.admin = shop.admin.at(server.url);
  const triggers = [{ event: 'TIDE_TURNED' }];
  const actions = [];
  for (const [index, port] of ports.web.entries()) {
    const webhook = { url: `https://127.0.0.1:${port}/${index}`, secret: 'puffin-secret' };
    actions.push(await shop.action({ webhook, triggers }));
  }
  for (const settings of ports.smtp) {
    const smtp = { ...settings, host: '127.0.0.1', user: 'puffin-user', pass: 'puffin-pass' };
    const { id } = await shop.create('Dispatcher', { name: `Port ${smtp.port}`, smtp });
    const email = { subject: 'Tide', text: 'High', to: ['a@example.com'] };
    actions.push(await shop.action({ email, triggers, dispatcherId: id }));
  }
  await shop.admin.call('publishEvent', { input: { name: 'TIDE_TURNED' } });

  const outcomes = [];
  for (const action of actions) {
    const [{ status, error }] = await shop.deliveriesOf(action, 'status error');
    outcomes.push(error ?? status);
  }
  const refused = expect.stringMatching(/self.signed certificate|certificate signature/);
  expect(outcomes).toEqual(['DELIVERED', refused, 'SUBMITTED', 'SUBMITTED', refused, refused]);
  expect(heard).toEqual(['/0']);
  server.child.kill('SIGTERM');
  const { status, stdout, stderr } = await server.ended;
  expect(status).toBe(0);
  expect(stdout + stderr).toContain('delivery attempt failed');
  expect(stdout + stderr).not.toContain('puffin');
});
