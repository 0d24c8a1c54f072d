// Puts the catalogue on a server, and gives the model its ids.

import { enroll, plan } from '../../enrollments/steps.ts';
import { reseller } from '../../partners/steps.ts';
import { giftCertificate } from '../steps.ts';
import * as catalogue from './catalogue.ts';

const { BENCHES, BOAT, DEPARTURES, GIFT, HIGH_SEASON, PASSES, PROMOS, SALOON, TRIPS } = catalogue;

const text = (amount) => amount?.toString();

function ratesOf({ fares }) {
  return Object.entries(fares).flatMap(([paxType, price]) => {
    const rate = {
      paxType,
      minimumSellingPrice: text(paxType === 'ADULT' ? catalogue.MINIMUM : 0),
    };
    return [
      { ...rate, price: text(price), validTo: '2027-07-10' },
      { ...rate, price: text(price + HIGH_SEASON), validFrom: '2027-07-11' },
    ];
  });
}

/** Returns what makes a product's input. */
async function equip(shop) {
  const seatMap = async (name, selectionMode, labels) => {
    const seats = labels.map((label, at) => {
      const rates = SALOON[label] ? [{ price: text(SALOON[label]) }] : [];
      return { label, row: 1, column: at + 1, rates };
    });
    return (await shop.create('SeatMap', { name, selectionMode, seats })).id;
  };
  const seatMaps = {
    benches: await seatMap('Benches', 'AUTOMATIC', BENCHES),
    saloon: await seatMap('Saloon', 'MANUAL', Object.keys(SALOON)),
  };
  const boat = await shop.create('Pool', { name: 'Boat', capacity: BOAT });
  const taxes = {};
  for (const name of ['11 true', '11 false', '24 true', '24 false']) {
    const [percent, added] = name.split(' ');
    taxes[name] = (await shop.create('TaxRate', { name, percent, included: added === 'false' })).id;
  }
  return (product) => ({
    name: product.name,
    capacity: product.capacity,
    poolId: product.aboard && boat.id,
    seatMapId: seatMaps[product.seats],
    taxRateId: taxes[`${product.tax.percent} ${product.tax.added}`],
    rates: ratesOf(product),
    terms: { rescheduleMinutesBefore: 60 },
  });
}

/** Returns its departures as the model has them. */
async function createTrip(shop, inputOf, name) {
  const trip = { ...structuredClone(TRIPS[name]), name };
  const own = DEPARTURES.filter((it) => it.trip === name);
  const main = trip.products.filter((it) => !it.isExtra).map(inputOf);
  const extras = trip.products.filter((it) => it.isExtra).map(inputOf);
  const made = await shop.trip({
    name,
    lengthInMinutes: trip.hours * 60,
    bookingCutoffInDays: 5,
    allowDeposit: !trip.noDeposit,
    requiredFields: { participant: { name: trip.needsNames ?? false } },
    departures: own.map(({ at, capacity }) => ({ startsAt: catalogue.localTime(at), capacity })),
    products: trip.oneMain ? [] : main,
    groups: [
      ...(trip.oneMain ? [{ name: 'Class', minChoices: 1, maxChoices: 1, products: main }] : []),
      { name: 'Extras', minChoices: 0, maxChoices: 1, products: extras },
    ],
  });
  trip.id = made.id;
  for (const product of trip.products) {
    const { id, variants } = made.products.find((it) => it.name === product.name);
    Object.assign(product, { id, variantId: variants[0].id });
  }
  return own.map((it) => {
    const startsAt = catalogue.localTime(it.at);
    return { ...it, trip, id: made.departures.find((it) => it.localStartsAt === startsAt).id };
  });
}

/** The `world` is the model. The rest is for calling the server. */
export async function openShop(site) {
  site.setTime('2027-01-15T08:00:00Z');
  const depositPercent = text(catalogue.DEPOSIT_PERCENT);
  const seller = { address: 'Hafnarstræti 1, Akureyri', taxId: '123456', autoInvoice: true };
  const shop = await site.shop({ currency: 'ISK', depositPercent, ...seller });
  const { admin } = shop;
  const actions = await admin.call('actions');
  await Promise.all(
    actions.map(({ id }) => admin.call('updateAction', { id, input: { active: false } })),
  );
  const child = (await admin.call('paxTypes', {}, 'id code')).find((it) => it.code === 'CHILD');
  await admin.call('updatePaxType', { id: child.id, input: { maxAge: 11 } });

  const inputOf = await equip(shop);
  const departures = [];
  for (const name of Object.keys(TRIPS))
    departures.push(...(await createTrip(shop, inputOf, name)));
  for (const { id } of departures.filter((it) => it.closed))
    await admin.call('updateDeparture', { id, input: { closed: true } });
  const idsOf = (names = []) =>
    names.map((name) => departures.find(({ trip }) => trip.name === name).trip.id);

  for (const [code, { percent, amount, maxUses, trips }] of Object.entries(PROMOS)) {
    const off = { percentOff: text(percent), amountOff: text(amount) };
    await shop.create('PromoCode', { code, ...off, maxUses, tripIds: idsOf(trips) });
  }
  const passIds = {};
  for (const [name, { percent, freePlaces, trips }] of Object.entries(PASSES)) {
    const pass = { percentOff: text(percent), freePlaces, tripIds: idsOf(trips) };
    const { id, periods } = await enroll(shop, await plan(shop, { pass }));
    await shop.pay(periods[0].order, '10');
    passIds[name] = id;
  }
  const { code: giftCode } = await giftCertificate(shop, text(GIFT));
  const partner = await reseller(shop, { commissionPercent: '0' });
  await shop.useSandbox();
  site.setTime('2027-01-15T12:00:00Z');
  return { world: { departures, orders: [], gift: GIFT }, shop, partner, passIds, giftCode };
}
