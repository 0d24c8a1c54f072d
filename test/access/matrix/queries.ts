import {
  HOLDER,
  NOBODY,
  OPEN,
  OPEN_BY_ID,
  outcomes,
  SERVER,
  STAFF,
  STAFF_BY_ID,
  USERS,
} from './outcomes.ts';
import { fetchedIn, selectionIn } from './world.ts';

export const SUMMER = { from: '2027-06-01', to: '2027-08-01' };

const BUYER = { firstName: 'New', lastName: 'Buyer', email: 'new@example.com' };

export const deliveryFilter = (w) => ({
  filter: { actionIds: [w.action], clientId: w.client, orderId: w.order, from: '2027-01-01' },
});

/** Each query that reads one record for staff, with that record's name in the world. */
const READ_BY_ID = {
  ...Object.fromEntries(
    `apiKey brand city client dispatcher invoice participant paxType pickupPlace pool product productGroup
     promoCode resource seatMap segment supplier tag taxRate user variant`
      .split(/\s+/)
      .map((name) => [name, name]),
  ),
  partner: 'resellerId',
  waitingListEntry: 'entry',
};
const byCashier = (w) => ({ filter: { actorId: w.cashier } });

export const QUERIES = {
  brands: [OPEN],
  categories: [OPEN],
  cities: [OPEN],
  collections: [OPEN],
  labels: [OPEN],
  paxTypes: [OPEN],
  plans: [OPEN],
  series: [OPEN],
  trips: [OPEN],
  workspace: [OPEN],
  keptMails: [OPEN],
  trip: [OPEN_BY_ID, (w) => [{ slug: w.slug }, { id: w.trip }]],
  departure: [OPEN_BY_ID, (w) => ({ id: w.departure })],
  departurePlaces: [OPEN_BY_ID, (w) => ({ departureId: w.departure })],
  checkAvailability: [OPEN_BY_ID, (w) => ({ selection: selectionIn(w) })],
  giftCertificate: [OPEN_BY_ID, (w) => ({ code: w.giftCode })],
  orderPublicUrl: [NOBODY, (w) => ({ code: w.code, email: w.emailToken })],
  order: [HOLDER, (w) => ({ id: w.order }), { by: 'customer' }],
  enrollment: [HOLDER, (w) => ({ enrollmentId: w.enrollment }), { by: 'customer' }],
  'checkAvailability with a pick-up': [OPEN_BY_ID, (w) => ({ selection: fetchedIn(w) })],
  'checkAvailability with a pass': [
    NOBODY,
    (w) => ({ selection: selectionIn(w), passId: w.enrollment }),
    { by: 'customer' },
  ],
  me: [outcomes('hidden ok hidden ok')],
  exportOwnData: [USERS],

  ...Object.fromEntries(
    Object.entries(READ_BY_ID).map(([name, key]) => [name, [STAFF_BY_ID, (w) => ({ id: w[key] })]]),
  ),

  pools: [STAFF],
  promoCodes: [STAFF],
  pickupPlaces: [STAFF],
  resources: [STAFF],
  seatMaps: [STAFF],
  suppliers: [STAFF],
  taxRates: [STAFF],
  exportTrips: [STAFF],

  orders: [
    STAFF_BY_ID,
    (w) => [
      { filter: { clientId: w.client, departureId: w.departure, groupId: w.group } },
      { filter: { tripId: w.trip, search: w.surname } },
      { filter: { partnerId: w.resellerId } },
    ],
  ],
  orderRules: [STAFF],
  deskPartners: [STAFF_BY_ID, (w) => ({ tripId: w.trip })],
  previewOrder: [STAFF_BY_ID, (w) => ({ input: { selection: selectionIn(w), client: BUYER } })],
  previewOrderChange: [
    STAFF_BY_ID,
    (w) => ({
      input: {
        orderId: w.order,
        addBookings: [
          { productId: w.extra, variantId: w.extraVariant, participantIds: [w.participant] },
        ],
        removeParticipantIds: [w.participant],
        removeBookingIds: [w.lunchBooking],
        fee: '1',
        reverseAdjustmentIds: [w.adjustment],
        adjust: { amount: '-1', reason: 'Goodwill' },
      },
    }),
  ],
  previewCancellation: [STAFF_BY_ID, (w) => ({ id: w.order, fee: '5' })],
  previewDepartureChange: [
    STAFF_BY_ID,
    (w) => ({ id: w.booked, input: { toDepartureId: w.unbooked } }),
  ],
  orderFileContent: [STAFF_BY_ID, (w) => ({ id: w.file })],
  exportPassengers: [STAFF_BY_ID, (w) => ({ departureId: w.departure })],
  enrollments: [STAFF_BY_ID, (w) => ({ filter: { clientId: w.client, productId: w.plan } })],
  clients: [STAFF],
  exportClients: [STAFF],
  exportOrders: [STAFF],
  exportGiftCertificates: [STAFF],
  exportPersonalData: [STAFF, (w) => ({ email: w.email })],
  groups: [STAFF],
  group: [STAFF_BY_ID, (w) => ({ id: w.group })],
  waitingList: [STAFF_BY_ID, (w) => ({ filter: { departureId: w.full } })],
  quotations: [STAFF],
  quotation: [STAFF_BY_ID, (w) => ({ id: w.quotation })],
  giftCertificates: [STAFF],
  'giftCertificate by its id': [STAFF_BY_ID, (w) => ({ id: w.gift })],
  invoices: [STAFF],
  paymentProviders: [STAFF],
  payments: [STAFF_BY_ID, byCashier],
  payment: [STAFF_BY_ID, (w) => ({ id: w.payment })],
  refunds: [STAFF_BY_ID, byCashier],
  refund: [STAFF_BY_ID, (w) => ({ id: w.refund })],
  takings: [STAFF, byCashier],
  journalSummary: [STAFF, () => ({ input: {} })],
  journalEntries: [STAFF_BY_ID, (w) => ({ filter: { orderId: w.order } })],
  journalEntry: [STAFF_BY_ID, (w) => ({ id: w.journalEntry })],
  exportJournal: [STAFF, () => ({ input: {} })],
  occupancyReport: [STAFF_BY_ID, (w) => ({ input: { tripId: w.trip, ...SUMMER } })],
  duePayments: [STAFF_BY_ID, (w) => ({ input: { tripId: w.trip } })],
  salesReport: [STAFF_BY_ID, (w) => ({ input: { tripId: w.trip } })],
  supplierReport: [STAFF_BY_ID, (w) => ({ input: { supplierId: w.supplier, ...SUMMER } })],

  actions: [STAFF],
  action: [STAFF_BY_ID, (w) => ({ id: w.action })],
  actionCoverage: [STAFF],
  manualActions: [STAFF_BY_ID, (w) => ({ orderId: w.order })],
  resendableMails: [
    STAFF_BY_ID,
    (w) => [
      { input: { orderId: w.order } },
      { input: { quotationId: w.quotation } },
      { input: { enrollmentId: w.enrollment } },
      { input: { waitingEntryId: w.entry } },
    ],
  ],
  explainAction: [STAFF_BY_ID, (w) => ({ input: { actionId: w.action, orderId: w.order } })],
  previewAction: [STAFF_BY_ID, (w) => ({ input: { actionId: w.action, orderId: w.order } })],
  deliveries: [STAFF_BY_ID, deliveryFilter],
  deliveryCounts: [STAFF_BY_ID, deliveryFilter],
  delivery: [STAFF_BY_ID, (w) => ({ id: w.delivery })],
  deliveryProviders: [STAFF],
  dispatchers: [STAFF],
  dispatcherPauses: [STAFF],
  segments: [STAFF],
  eventTypes: [STAFF],
  setAsideEvents: [STAFF],
  templateBlocks: [STAFF],
  templateVariables: [STAFF],

  auditEntries: [
    STAFF_BY_ID,
    (w) => [{}, { filter: { userId: w.customerId, actorId: w.customerId } }],
  ],
  apiKeys: [STAFF],
  users: [STAFF],
  roles: [STAFF],
  permissions: [STAFF],
  workspaces: [SERVER, undefined, { by: 'root' }],
  serverDispatchers: [SERVER, undefined, { by: 'root' }],
};
