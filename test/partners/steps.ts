export const HOUR = 3_600_000;

export const BOOKING = `bookingId status failureCode inventoryId voucherUrl netPrice { amount }
  cancellationFee { amount } tickets { code type url }`;

/** All back until a week before, half until a day before; moving until two days before. */
export const FLEXIBLE = {
  refundTiers: [
    { minutesBefore: 1440, refundPercent: '50' },
    { minutesBefore: 7 * 1440, refundPercent: '100' },
  ],
  rescheduleMinutesBefore: 2 * 1440,
};

const RATES = [
  { paxType: 'ADULT', price: '100', netPrice: '70', minimumSellingPrice: '90' },
  { paxType: 'CHILD', price: '50' },
];

/** It leaves on 10 and on 20 July 2027. */
export function tripWith(
  shop,
  terms = {},
  { capacities = [10, 10], rates = RATES, product, ...more } = {},
) {
  const departures = capacities.map((capacity, at) => ({
    startsAt: `2027-07-${at + 1}0T09:00`,
    capacity,
  }));
  return shop.trip({
    departures,
    products: [{ name: 'Ticket', rates, terms, ...product }],
    ...more,
  });
}

export const variantOf = (trip) => trip.products[0].variants[0].id;

/** A partner's key. By default it has 20% where a rate has no net price. */
export async function reseller(shop, input = {}, key = {}) {
  const { id: partnerId } = await shop.create('Partner', {
    name: 'Far Away',
    email: 'ops@faraway.example',
    commissionPercent: '20',
    ...input,
  });
  return Object.assign(await shop.key({ partnerId, ...key }), { partnerId });
}

/** By default one adult on the first departure, sold at 100.00. */
export function draft(as, trip, { guests = [{ type: 'ADULT', name: 'Anna Berg' }], ...more } = {}) {
  const pax = guests.map(({ type }) => ({ type, count: 1 }));
  const input = {
    variantId: variantOf(trip),
    inventoryId: trip.departures[0].id,
    pax,
    guests,
    sellingPrice: '100',
    ...more,
  };
  return as.call('createPartnerBooking', { input }, BOOKING);
}

export const capture = (as, { bookingId }) =>
  as.call('capturePartnerBooking', { bookingId }, BOOKING);

export const sell = async (as, trip, more) => capture(as, await draft(as, trip, more));

export const read = (as, { bookingId }, fields = BOOKING) =>
  as.call('partnerBooking', { bookingId }, fields);

export const change = (as, name: string, { bookingId }, more = {}) =>
  as.call(name, { bookingId, ...more }, `success code booking { ${BOOKING} }`);

export const scan = (as, code: string, { id: departureId }) =>
  as.call('checkIn', { input: { code, departureId } }, 'outcome admittedAt name');

/** Registers a webhook, and returns a function that gives what it has received. */
export async function listen(as, site) {
  const path = `/${as.id}`;
  await as.call(
    'setPartnerWebhook',
    { input: { url: site.receiver.url + path, secret: 'hush' } },
    'url',
  );
  return () => site.settle().then(() => site.receiver.at(path));
}

export const statusesIn = (requests) =>
  requests
    .map(({ json }) => json)
    .sort((a, b) => a.eventTimestamp.localeCompare(b.eventTimestamp))
    .map(({ status }) => status);
