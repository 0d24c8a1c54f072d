import { gzipSync } from 'node:zlib';
import { expect, testWith } from '../support/fixtures.ts';
import { consoleFile } from './files.ts';

const test = testWith(() => ({ WAYPOST_ROLE: 'api' }));

test('every address of the console gets its page, which no other site can frame', async ({
  site,
}) => {
  for (const path of ['', '/', '/orders/1']) {
    const response = await fetch(`${site.url}/console${path}`);
    const policy = response.headers.get('content-security-policy');
    expect(policy).toContain("script-src 'self' 'wasm-unsafe-eval';");
    expect(policy).toContain("frame-ancestors 'none'");
    expect(await response.text()).toContain('<base href="/console/">');
  }
});

test('below a path of a proxy, the page looks for its files there', async ({ site }) => {
  const { url } = await site.addServer({ WAYPOST_PUBLIC_URL: 'https://example.com/tours' });
  expect(await (await fetch(`${url}/console`)).text()).toContain('<base href="/tours/console/">');
});

test('its files come compressed, and nothing else can be read through them', async ({ site }) => {
  const get = (name, encoding = 'identity') =>
    fetch(`${site.url}/console/assets/${name}`, { headers: { 'accept-encoding': encoding } });
  const plain = await (await get(consoleFile())).text();
  for (const encoding of ['br', 'gzip']) {
    const response = await get(consoleFile(), encoding);
    expect(response.headers.get('content-encoding')).toBe(encoding);
    expect(response.headers.get('cache-control')).toContain('immutable');
    expect(await response.text()).toBe(plain);
  }
  for (const name of ['none.js', '..%2F..%2Findex.js', '%00.js'])
    expect((await get(name)).status).toBe(404);
});

test('the files of the login are at most 250 kB gzipped', async ({ site }) => {
  const page = await (await fetch(`${site.url}/console`)).text();
  const names = [...page.matchAll(/"\.\/(assets\/.*?)"/g)].map(([, name]) => name);
  expect(names.join()).toMatch(/\.js.*\.css/);
  let size = 0;
  for (const name of names)
    size += gzipSync(await (await fetch(`${site.url}/console/${name}`)).text()).length;
  expect(size).toBeLessThan(250_000);
});
