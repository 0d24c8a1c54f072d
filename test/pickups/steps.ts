import { FLEXIBLE, tripWith } from '../partners/steps.ts';

export const FETCHED = `id code publicUrl voucherUrl contact { email } total { amount } tax { amount }
  balance { amount } lacksPickup pickup { name address at } participants { id }
  bookings { id productName variantName total { amount } }`;

export const place = (shop, name, minutesBefore, more = {}) =>
  shop.create('PickupPlace', { name, address: `${name} street 1`, minutesBefore, ...more });

/** Borg costs 10.00 a person, 45 minutes before. Harpa is free, 15 minutes before. */
export async function withPickups(shop, more = {}, ofBorg = {}) {
  const rates = [{ price: '10', netPrice: '6' }];
  const borg = (await place(shop, 'Borg', 45, { rates, description: 'By the flag', ...ofBorg })).id;
  const harpa = (await place(shop, 'Harpa', 15)).id;
  const pickups = [{ pickupPlaceId: harpa }, { pickupPlaceId: borg }];
  const trip = await tripWith(shop, FLEXIBLE, { pickups, meetingPoint: 'The depot', ...more });
  const book = (pickupPlaceId?, wish = {}, rest = {}) =>
    shop.book(trip, { adults: 2, pickupPlaceId, ...wish }, { fields: FETCHED, ...rest });
  return { trip, borg, harpa, book };
}

export const change = (shop, { id }, input) =>
  shop.admin.call('changeOrder', { input: { orderId: id, ...input } }, FETCHED);

export const optionsIn = ({ html }) =>
  [...html.matchAll(/<option value="(.*?)".*?>(.*?)</g)].map(([, value, label]) => ({
    value,
    label: label.replace(/\s/g, ' '),
  }));
