// The rows for partners, tickets and changes. No outsider has a partner's key.
import { draft, FLEXIBLE, reseller, sell, tripWith, variantOf } from '../../partners/steps.ts';
import { STAFF, STAFF_BY_ID, SERVER as UNPARTNERED } from './outcomes.ts';

export async function resale(shop) {
  const place = await shop.create('PickupPlace', {
    name: 'Resold',
    address: 'Quay',
    minutesBefore: 9,
  });
  const trip = await tripWith(shop, FLEXIBLE, { pickups: [{ pickupPlaceId: place.id }] });
  const as = await reseller(shop);
  await as.call(
    'setPartnerWebhook',
    { input: { url: shop.site.receiver.url, secret: 'hush' } },
    'url',
  );
  await shop.admin.call('updateTrip', { id: trip.id, input: { city: 'ONE' } });
  const extra = await shop.admin.call(
    'createTripProduct',
    { tripId: trip.id, input: { name: 'Extra', rates: [{ price: '0' }] } },
    'variants { id }',
  );
  return {
    reseller: as,
    resellerId: as.partnerId,
    sparePartner: (await shop.create('Partner', { name: 'Spare', email: 'spare@example.com' })).id,
    resoldTrip: trip.id,
    resoldPickup: place.id,
    resoldVariant: variantOf(trip),
    resoldExtra: extra.variants[0].id,
    slot: trip.departures[0].id,
    laterSlot: trip.departures[1].id,
    uncaptured: (await draft(as, trip)).bookingId,
    resold: (await sell(as, trip)).bookingId,
  };
}

const forPartners = (args = () => ({})) => [UNPARTNERED, args, { by: 'reseller' }];

const wish = (w) => ({
  variantId: w.resoldVariant,
  extraVariantIds: [w.resoldExtra],
  inventoryId: w.slot,
  pickupPlaceId: w.resoldPickup,
  pax: [{ type: 'ADULT', count: 1 }],
});

export const PARTNERS = {
  partners: [STAFF],
  createPartner: [
    STAFF_BY_ID,
    (w) => ({ input: { name: 'Two', email: 'two@example.com', tripIds: [w.trip] } }),
  ],
  updatePartner: [STAFF_BY_ID, (w) => ({ id: w.sparePartner, input: { tripIds: [w.trip] } })],
  'createApiKey for a partner': [
    STAFF_BY_ID,
    (w) => ({ input: { name: 'Two', partnerId: w.sparePartner } }),
  ],
  archivePartner: [STAFF_BY_ID, (w) => ({ id: w.sparePartner })],
  partnerStatement: [
    STAFF_BY_ID,
    (w) => ({ input: { partnerId: w.resellerId, from: '2027-07-01', to: '2027-07-31' } }),
  ],
  exportPartnerStatement: [
    STAFF_BY_ID,
    (w) => ({ input: { partnerId: w.resellerId, from: '2027-07-01', to: '2027-07-31' } }),
  ],
  issueTickets: [STAFF_BY_ID, (w) => ({ id: w.resold })],
  checkIn: [STAFF_BY_ID, (w) => ({ input: { code: 'NONE', departureId: w.slot } })],
  rescheduleOrder: [STAFF_BY_ID, (w) => ({ id: w.resold, departureId: w.laterSlot })],

  partnerCities: forPartners(),
  partnerProducts: forPartners((w) => ({ filter: { categoryId: w.tag, collectionId: w.tag } })),
  partnerProduct: forPartners((w) => ({ id: w.resoldTrip })),
  partnerInventory: forPartners((w) => ({
    input: { variantId: w.resoldVariant, from: '2027-07-10' },
  })),
  partnerQuote: forPartners((w) => ({ input: wish(w) })),
  partnerBooking: forPartners((w) => ({ bookingId: w.resold })),
  partnerBookings: forPartners(),
  partnerWebhook: forPartners(),
  setPartnerWebhook: forPartners((w) => ({
    input: { url: w.shop.site?.receiver.url ?? '', secret: 'hush' },
  })),
  createPartnerBooking: forPartners((w) => ({
    input: { ...wish(w), guests: [{ type: 'ADULT', name: 'Anna' }], sellingPrice: '100' },
  })),
  capturePartnerBooking: forPartners((w) => ({ bookingId: w.uncaptured })),
  setPartnerBookingPickup: forPartners((w) => ({
    bookingId: w.resold,
    pickupPlaceId: w.resoldPickup,
  })),
  reschedulePartnerBooking: forPartners((w) => ({ bookingId: w.resold, inventoryId: w.slot })),
  cancelPartnerBooking: forPartners((w) => ({ bookingId: w.resold })),
};
