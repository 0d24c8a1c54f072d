// What OCTO's validator asks of a supplier, tried on the demo.
import { onTestFinished } from 'vitest';
import { systemContext } from '../../src/domain/context/context.ts';
import { transaction } from '../../src/domain/context/transaction.ts';
import { readSettings } from '../../src/platform/config/settings.ts';
import { loadDemo } from '../../src/server/demo/load-demo.ts';
import { openServices } from '../../src/server/open-services.ts';
import { Teardown } from '../../src/server/teardown.ts';
import { expect, test } from '../support/fixtures.ts';
import { items, Octo } from './client.ts';
import { refused, UNPROCESSABLE } from './set-up.ts';

const MONTH = { localDateStart: '2027-01-15', localDateEnd: '2027-02-14' };
const contact = {
  fullName: 'Anna Berg',
  firstName: 'Anna',
  lastName: 'Berg',
  emailAddress: 'anna@example.com',
  phoneNumber: '+00000000',
  country: 'GB',
  notes: 'Late',
  locales: ['en'],
};

const adults = (count) => items(...Array(count).fill('ADULT'));

async function demoKey(site) {
  const teardown = new Teardown();
  onTestFinished(() => teardown.run());
  const { services } = await openServices(readSettings(site.env), teardown, { clock: site.clock });
  await transaction(systemContext(services, null), loadDemo);
  const staff = site.root.with({ 'x-workspace': 'demo' });
  const { key } = await staff.call('createApiKey', { input: { name: 'Validator' } }, 'key');
  return { url: site.url, key };
}

/** The products with two open departures or more, each with the largest party that is tried. */
async function browse(octo) {
  const bookable = [];
  for (const { id: productId, options } of await octo.get('/products')) {
    const { id: optionId, restrictions } = options.find((it) => it.default);
    const option = { productId, optionId };
    expect((await octo.get(`/products/${productId}`)).id).toBe(productId);
    expect(await octo.post('/availability/calendar', { ...option, ...MONTH })).toHaveLength(31);
    const slots = await octo.post('/availability', { ...option, ...MONTH });
    const ids = slots.filter((it) => it.available).map(({ id }) => id);
    const unitItems = adults(restrictions.maxUnits ?? 5);
    if (ids.length > 1)
      bookable.push({ option, ids, wish: { ...option, availabilityId: ids[0], unitItems } });
  }
  return bookable;
}

test("the demo passes a supplier's flows", async ({ site }) => {
  const key = await demoKey(site);
  const octo = new Octo(key, '');
  await octo.get('/supplier');
  const [{ option, ids, wish }, other] = await browse(octo);
  expect(await browse(new Octo(key, 'octo/pricing,octo/content,octo/extras'))).toHaveLength(4);
  const byId = { ...option, availabilityIds: [ids[0]] };
  expect(await octo.post('/availability', byId)).toMatchObject([{ id: ids[0] }]);

  const hold = (more) => octo.post('/bookings', { ...wish, ...more });
  const pair = () => hold({ unitItems: adults(2) });
  const held = await hold();
  expect(await octo.read(held)).toMatchObject({ status: 'ON_HOLD', voucher: null });
  const extended = await octo.post(`/bookings/${held.uuid}/extend`, { expirationMinutes: 31 });
  expect(extended.utcExpiresAt > held.utcExpiresAt).toBe(true);
  const confirmation = { contact, resellerReference: 'R-1' };
  const booking = await octo.confirm(held, confirmation);
  expect(booking).toMatchObject({ ...confirmation, status: 'CONFIRMED', cancellable: true });
  for (const query of ['resellerReference=R-1', `supplierReference=${held.supplierReference}`])
    expect(await octo.get(`/bookings?${query}`)).toEqual([booking]);

  const three = { unitItems: adults(3) };
  expect(await octo.confirm(await pair(), three)).toMatchObject(three);
  for (const changes of [three, { availabilityId: ids[1] }, { contact, notes: 'Hi' }, other.wish])
    expect(await octo.update(await pair(), changes)).toMatchObject(changes);
  for (const { uuid } of [await hold(), booking])
    expect(await octo.post(`/bookings/${uuid}/cancel`, { reason: 'Ill' })).toMatchObject({
      status: 'CANCELLED',
      cancellation: { reason: 'Ill' },
    });

  const check = (path, more) => () => octo.post(path, { ...option, ...MONTH, ...more });
  const nobody = { uuid: 'none' };
  const REFUSALS = {
    INVALID_PRODUCT_ID: [
      () => octo.get('/products/none'),
      check('/availability', { productId: 'none' }),
      check('/availability/calendar', { productId: 'none' }),
      () => hold({ productId: 'none' }),
    ],
    INVALID_OPTION_ID: [
      check('/availability', { optionId: 'none' }),
      check('/availability/calendar', { optionId: 'none' }),
      () => hold({ optionId: 'none' }),
    ],
    INVALID_AVAILABILITY_ID: [() => hold({ availabilityId: 'none' })],
    INVALID_UNIT_ID: [
      () => hold({ unitItems: items('none') }),
      async () => octo.confirm(await pair(), { unitItems: items('none', 'none') }),
    ],
    INVALID_BOOKING_UUID: [
      () => octo.read(nobody),
      () => octo.confirm(nobody, { contact: {} }),
      () => octo.post('/bookings/none/extend', { expirationMinutes: 31 }),
      () => octo.post('/bookings/none/cancel', { reason: 'Ill' }),
    ],
    BAD_REQUEST: [
      check('/availability', byId),
      check('/availability/calendar', { localDateStart: undefined }),
      () => octo.get('/bookings?'),
    ],
    [UNPROCESSABLE.error]: [[], undefined, adults(49)].map(
      (unitItems) => () => hold({ unitItems }),
    ),
  };
  for (const [error, calls] of Object.entries(REFUSALS))
    for (const call of calls) await refused(call()).toMatchObject({ status: 400, error });
});
