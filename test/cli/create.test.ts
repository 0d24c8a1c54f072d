import { Api } from '../support/api.ts';
import { expect, test } from '../support/fixtures.ts';
import { waypost } from '../support/process.ts';

test('the command line makes a workspace, users, a token and a key that work', async ({ site }) => {
  async function create(line: string, input = '') {
    const run = waypost(['create', ...line.split(' ')], site.env);
    run.child.stdin.end(input);
    const { status, stdout } = await run.ended;
    return line.includes('--json') ? { status, ...JSON.parse(stdout) } : stdout;
  }
  const settings = '--name Fjord --email hi@fjord.example --currency EUR --time-zone UTC';
  expect(await create(`workspace fjord ${settings} --json`)).toMatchObject({
    status: 0,
    slug: 'fjord',
  });

  const anna = { email: 'anna@fjord.example', password: 'puffin moss lantern 7' };
  const [user, printed, weak, { key }] = await Promise.all([
    create(`user ${anna.email} --role ADMIN --password-stdin --json`, `${anna.password}\n`),
    create('user bo@fjord.example'),
    create('user cy@fjord.example --password-stdin --json', 'short'),
    create('api-key Site -w fjord --role GUIDE --json'),
  ]);
  expect(user).toEqual({ status: 0, id: expect.any(String), email: anna.email, roles: ['ADMIN'] });
  expect(weak).toEqual({ status: 1, error: 'Too insecure.' });

  const api = new Api(site.url);
  await api.login(anna);
  await api.login({ email: 'bo@fjord.example', password: printed.match(/password: +(\S+)/)[1] });
  expect(await api.with({ 'x-api-key': key }).call('orders', {}, 'nodes { id }')).toEqual({
    nodes: [],
  });
  const { token } = await create(`access-token ${anna.email} --json`);
  expect(await api.with({ authorization: `Bearer ${token}` }).call('me')).toEqual({ id: user.id });
});
