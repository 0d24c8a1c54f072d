import { HOUR, MINUTE } from '../../../src/platform/clock.ts';
import { expect, test } from '../../support/fixtures.ts';

const FIELDS =
  'id status attempts error nextAttemptAt history { at nextAttemptAt httpStatus detail }';

/** Fires a webhook at a receiver that answers so. */
async function fire(shop, answer, settings = {}) {
  const path = `/${shop.slug}`;
  const { receiver } = shop.site;
  receiver.on(path, answer);
  const action = await shop.action({
    webhook: { url: receiver.url + path, secret: 'hush', ...settings },
    triggers: [{ event: 'TIDE_TURNED' }],
  });
  await shop.admin.call('publishEvent', { input: { name: 'TIDE_TURNED' } });
  const state = async () => (await shop.deliveriesOf(action, FIELDS))[0];
  return { action, state, requests: () => receiver.at(path) };
}

const status = (code, headers?) => (reply) => reply.writeHead(code, headers).end('no');

const waits = ({ history }) =>
  history.map(
    ({ at, nextAttemptAt: next }) => next && Math.round((new Date(next) - new Date(at)) / MINUTE),
  );

test('retries follow the schedule, with the same id and bytes', async ({ shop, site }) => {
  const { state, requests } = await fire(shop, status(500), { maxAttempts: 7 });
  for (const [index, minutes] of [1, 5, 30, 120, 360, 360].entries()) {
    await site.advance((minutes - 0.5) * MINUTE);
    expect(requests()).toHaveLength(index + 1);
    await site.advance(0.5 * MINUTE);
  }
  const delivery = await state();
  expect(delivery).toMatchObject({ status: 'ERROR', error: 'HTTP 500 no', nextAttemptAt: null });
  expect(waits(delivery)).toEqual([1, 5, 30, 120, 360, 360, null]);
  const distinct = (read) => new Set(requests().map(read)).size;
  expect(distinct(({ raw, headers }) => headers['webhook-id'] + raw)).toBe(1);
  expect(distinct(({ headers }) => headers['x-waypost-timestamp'])).toBe(7);
});

test('by default it is given up after five attempts', async ({ shop, site }) => {
  const { state } = await fire(shop, status(404));
  for (let turn = 0; turn < 5; turn++) await site.advance(6 * HOUR);
  expect(await state()).toMatchObject({ status: 'ERROR', attempts: 5 });
});

test.for([
  ['600', 10],
  ['Fri, 15 Jan 2027 15:00:10 GMT', 180],
  ['1', 1],
  ['soon', 1],
  ['99999999999999999999', 24 * 60],
])('Retry-After: %s makes it wait %i minutes', async ([value, minutes], { shop }) => {
  const { state } = await fire(shop, status(429, { 'retry-after': value }));
  expect(waits(await state())).toEqual([minutes]);
});

test('410 is final', async ({ shop }) => {
  const { state } = await fire(shop, status(410));
  expect(await state()).toMatchObject({ status: 'ERROR', history: [{ httpStatus: 410 }] });
});

test('a redirect is a failure, and is not followed', async ({ shop, site }) => {
  const { state } = await fire(shop, status(307, { location: `${site.receiver.url}/moved` }));
  expect(await state()).toMatchObject({ status: 'QUEUED', history: [{ httpStatus: 307 }] });
  expect(site.receiver.at('/moved')).toEqual([]);
});

test('after a broken connection, the retry goes to the mended address', async ({ shop, site }) => {
  const { action, state } = await fire(shop, (reply) => reply.destroy());
  expect(await state()).toMatchObject({ status: 'QUEUED', history: [{ httpStatus: null }] });
  const input = { webhook: { url: `${site.receiver.url}/mended` } };
  await shop.admin.call('updateAction', { id: action.id, input });
  await site.advance(MINUTE);
  expect(await state()).toMatchObject({ status: 'DELIVERED', attempts: 2, error: null });
  expect(site.receiver.at('/mended')).toHaveLength(1);
});

test('deleting the action drops what waits', async ({ shop, site }) => {
  const { action, state, requests } = await fire(shop, status(500));
  await state();
  await shop.admin.call('deleteAction', { id: action.id });
  await site.advance(MINUTE);
  expect([(await state()).status, requests().length]).toEqual(['DROPPED', 1]);
});

test.for([
  ['is huge', Buffer.alloc(5_000_000, 'x'), `HTTP 200 ${'x'.repeat(1000)}`],
  ['stalls', Buffer.from([0x6f, 0, 0x6b, 0xff]), 'HTTP 200 ok\ufffd'],
])('a 200 whose body %s and never ends is delivered', async ([, body, detail], { shop }) => {
  const { state } = await fire(shop, (reply) => reply.write(body));
  expect(await state()).toMatchObject({ status: 'DELIVERED', history: [{ detail }] });
});
