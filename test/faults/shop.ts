// A shop in which everything is scarce, so that every limit is reached again and again.
import { plan } from '../enrollments/steps.ts';
import { Api } from '../support/api.ts';
import { ADMIN } from '../support/constants.ts';
import { Shop } from '../support/shop.ts';

export const DAYS = 100;
export const SEATS = ['1A', '1B', '1C', '1D'];
export const HOOKED = ['ORDER_CONFIRMED', 'ORDER_CANCELLED', 'ORDER_RESCHEDULED'];

const dayAt = (index) =>
  new Date(Date.now() + (30 + index) * 86_400_000).toISOString().slice(0, 10);

export async function openShop({ servers: [{ url }] }, outside) {
  const visitor = new Api(url);
  const root = visitor.with({ authorization: `Bearer ${await visitor.login(ADMIN)}` });
  const shop = await Shop.open({ url, root }, {});
  const seats = SEATS.map((label, at) => ({ label, row: 1, column: at + 1 }));
  const { id: seatMapId } = await shop.create('SeatMap', { name: 'Van', seats });
  const { id: poolId } = await shop.create('Pool', { name: 'Kayaks', capacity: 6 });
  const trip = (capacity, product) =>
    shop.trip({
      lengthInMinutes: 120,
      departures: Array.from({ length: DAYS }, (_, at) => ({
        startsAt: `${dayAt(at)}T09:00`,
        capacity,
      })),
      products: [{ name: 'Ticket', rates: [{ paxType: 'ADULT', price: '100' }], ...product }],
    });

  await shop.create('PromoCode', { code: 'FEW', percentOff: '10', maxUses: 30 });
  await shop.action({
    triggers: HOOKED.map((event) => ({ event })),
    webhook: { url: outside.hookUrl, secret: 'a-secret-of-some-length-0123456789' },
  });
  const input = { stripe: outside.stripe.config };
  const { callbackUrl } = await shop.admin.call('setPaymentProvider', { input }, 'callbackUrl');
  return Object.assign(shop, {
    callbackPath: new URL(callbackUrl).pathname,
    trips: [
      await trip(5),
      await trip(20, { capacity: 5 }),
      await trip(20, { poolId }),
      await trip(20, { poolId }),
    ],
    van: await trip(20, { seatMapId }),
    /** Each of its departures is booked once, and then called off. */
    charter: await trip(5),
    plan: await plan(shop, { billingInterval: 'HOUR' }),
  });
}
