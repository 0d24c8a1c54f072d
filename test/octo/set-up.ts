import { expect } from 'vitest';

export const UNPROCESSABLE = { status: 400, error: 'UNPROCESSABLE_ENTITY' };
export const DAYS = { localDateStart: '2027-07-10', localDateEnd: '2027-07-12' };

const RATES = [
  { paxType: 'ADULT', price: '100', netPrice: '70' },
  { paxType: 'CHILD', price: '50' },
];

export function tour(shop, { terms, capacity = 5, taxRateId, rates = RATES, ...more } = {}) {
  const departures = ['2027-07-10T09:00', '2027-07-11T14:30'].map((startsAt) => ({
    startsAt,
    capacity,
  }));
  return shop.trip({
    departures,
    products: [{ name: 'Ticket', rates, terms, taxRateId }],
    ...more,
  });
}

/** Terms with these refund tiers, each as days before and percent. */
export const refunding = (...tiers) => ({
  refundTiers: tiers.map(([days, percent]) => ({
    minutesBefore: days * 1440,
    refundPercent: String(percent),
  })),
  rescheduleMinutesBefore: 60,
});

export async function partnerKey(shop, more = {}) {
  const { id } = await shop.create('Partner', {
    name: 'Wander',
    email: 'desk@wander.example',
    commissionPercent: '10',
    ...more,
  });
  return Object.assign(await shop.key({ partnerId: id }), { partnerId: id });
}

export const refused = (call) => expect(call).rejects;
export const amounts = ({ retail, net }) => [retail, net];

export const bad = (pattern) => ({
  status: 400,
  error: 'BAD_REQUEST',
  errorMessage: expect.stringMatching(pattern),
});
