import { visit } from '../pages/reading.ts';
import { expect, failure, testWith } from '../support/fixtures.ts';
import { tripWith } from '../tickets/ticketed.ts';
import { member } from './people.ts';

const test = testWith(() => ({ MAIL_URL: '' }));

const AFAR = { 'x-forwarded-for': '203.0.113.9' };
const TERMS = { refundTiers: [{ minutesBefore: 0, refundPercent: '100' }] };

async function keptLink(shop) {
  const order = await shop.book(await tripWith(shop, TERMS));
  await visit(`${order.publicUrl}/changes`, { change: 'link' });
  await shop.site.settle();
  const kept = await shop.visitor.call('keptMails', {}, 'subject url');
  return { order, ...kept.find((it) => it.subject === `Move or cancel booking ${order.code}`) };
}

test("from another machine, kept mail is only for its workspace's staff", async ({
  shop,
  site,
}) => {
  const { order, url } = await keptLink(shop);
  const [guide, agent, rival] = [
    await member(shop, ['GUIDE']),
    await member(shop, ['AGENT']),
    await site.shop(),
  ];
  async function statusesFor({ headers }) {
    const pages = [`${site.url}/mail`, url, `${url}/html`];
    return Promise.all(pages.map(async (it) => (await fetch(it, { headers })).status));
  }
  const list = (as) => as.call('keptMails', {}, 'to');

  const strangers = [AFAR, { forwarded: 'for=203.0.113.9' }, { origin: 'https://other.example' }];
  for (const caller of [...strangers.map((it) => shop.visitor.with(it)), guide.with(AFAR)]) {
    expect(await statusesFor(caller)).toEqual([403, 403, 403]);
    expect((await failure(list(caller))).code).toBe('NOT_AUTHORIZED');
  }
  for (const caller of [shop.visitor, agent.with(AFAR), site.root.with(AFAR)]) {
    expect(await statusesFor(caller)).toEqual([200, 200, 200]);
    expect(await list(caller)).toContainEqual({ to: order.contact.email });
  }
  expect(await statusesFor(rival.admin.with(AFAR))).toEqual([200, 404, 404]);
  expect(await list(rival.admin.with(AFAR))).toEqual([]);
});

test("a kept change link works only on the server's own machine", async ({ shop }) => {
  const { order, url } = await keptLink(shop);
  async function statusOfLink({ headers }) {
    const [, key] = (await (await fetch(url, { headers })).text()).match(/\?key=([\w-]+)/);
    return (await visit(`${order.publicUrl}/changes?key=${key}`)).status;
  }
  expect(await statusOfLink(shop.visitor)).toBe(200);
  expect(await statusOfLink(shop.admin.with(AFAR))).toBe(403);
});
