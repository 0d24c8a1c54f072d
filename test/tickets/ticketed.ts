import { MARKUP } from '../pages/reading.ts';

export const TICKETED = `id code publicUrl voucherUrl contact { email }
  tickets { code type url participantId }`;

export function tripWith(shop, terms = {}, more = {}) {
  const rates = [{ paxType: 'ADULT', price: '137' }];
  return shop.trip({ products: [{ name: 'Walk', rates, terms }], ...more });
}

export const BRANDING = { name: `Sól ${MARKUP}`, email: 'help@sun.example', color: '#c50' };

/** A partner's booking for one guest, with its ticket issued. */
export async function resold(shop, trip, { branding = BRANDING, name = `Þóra ${MARKUP}` } = {}) {
  const partner = await shop.create('Partner', { name: 'Sun', email: 'b@sun.example', branding });
  const key = await shop.key({ partnerId: partner.id });
  const input = {
    variantId: trip.products[0].variants[0].id,
    inventoryId: trip.departures[0].id,
    pax: [{ type: 'ADULT', count: 1 }],
    guests: [{ name, type: 'ADULT', inputFields: [] }],
    sellingPrice: '137',
  };
  const { bookingId } = await key.call('createPartnerBooking', { input }, 'bookingId');
  await key.call('capturePartnerBooking', { bookingId }, 'status');
  return shop.admin.call('issueTickets', { id: bookingId }, TICKETED);
}
