// The owner's controls run in this order, so what ends something comes after what needs it.
import { ADMIN } from '../../support/constants.ts';
import {
  allGet,
  HOLDER,
  NOBODY,
  OPEN,
  OPEN_BY_ID,
  OWNER,
  outcomes,
  SERVER,
  STAFF,
  STAFF_BY_ID,
  USERS,
} from './outcomes.ts';
import { deliveryFilter, SUMMER } from './queries.ts';
import { FORWARDING, SEATS, SECRET, selectionIn, TWILIO, waitingIn } from './world.ts';

const client = { firstName: 'New', lastName: 'Buyer', email: 'new@example.com' };
const name = 'Two';
const coded = { code: 'TWO', name };
const rates = [{ price: '7' }];
const newPassword = 'puffin moss lantern 7';

const byId = (key, more = {}) => [STAFF_BY_ID, (w) => ({ id: w[key], ...more })];
const renames = (key) => byId(key, { input: { name: 'Renamed' } });
const creates = (input) => [STAFF, () => ({ input })];
const takes = (input) => [STAFF_BY_ID, (w) => ({ input: input(w) })];

const links = (w) => ({
  poolId: w.pool,
  seatMapId: w.seatMap,
  supplierId: w.supplier,
  taxRateId: w.taxRate,
});
const routing = (w, files = []) => ({
  dispatcherId: w.dispatcher,
  segmentIds: [w.segment],
  email: { subject: 'Hi', text: 'Hi', files },
});
const credential = {
  id: 'unknown',
  rawId: 'unknown',
  type: 'public-key',
  response: { clientDataJSON: 'e30' },
};

const ORDERS = {
  createOrder: [OPEN_BY_ID, (w) => ({ input: { selection: selectionIn(w), client } })],
  'createOrder in a group': takes((w) => ({ selection: selectionIn(w), client, groupId: w.group })),
  'createOrder as confirmed': takes((w) => ({
    selection: selectionIn(w),
    client,
    status: 'CONFIRMED',
  })),
  'createOrder for a walk-in, paid': takes((w) => ({
    selection: selectionIn(w),
    walkIn: { firstName: 'New', lastName: 'Buyer' },
    payment: { method: 'Cash' },
  })),
  'createOrder for a partner': takes((w) => ({
    selection: { ...selectionIn(w), pax: [{ type: 'ADULT', count: 1 }] },
    partnerId: w.deskPartner,
    participants: [{ type: 'ADULT', name }],
  })),
  'createOrder past a rule': takes((w) => ({
    selection: selectionIn(w),
    client,
    override: ['CUT_OFF'],
  })),
  buyGiftCertificate: [OPEN, () => ({ input: { amount: '20', client } })],
  requestQuotation: [OPEN_BY_ID, (w) => ({ input: { client, selection: selectionIn(w) } })],
  joinWaitingList: [OPEN_BY_ID, waitingIn],
  leaveWaitingList: [NOBODY, (w) => ({ token: w.entryToken })],
  removeWaitingListEntry: byId('entry'),
  rescheduleDeparture: byId('empty', { input: { startsAt: '2027-07-29T10:15' } }),
  moveDeparture: [STAFF_BY_ID, (w) => ({ id: w.empty, input: { toDepartureId: w.full } })],
  cancelDeparture: byId('empty', { input: {} }),
  processQuotation: byId('quotation'),
  proposeQuotation: [
    STAFF_BY_ID,
    (w) => ({
      id: w.quotation,
      input: { price: '150', expiresAt: '2027-03-01T00:00:00Z', selection: selectionIn(w) },
    }),
  ],
  acceptQuotation: byId('quotation'),
  rejectQuotation: [...byId('quotation'), { gets: 'INVALID_STATUS' }],
  createClient: creates({ ...client, email: 'made@example.com' }),
  updateClient: byId('client', { input: { phone: '+3545550101' } }),
  setMarketingConsent: byId('client', { input: { agreed: true } }),
  mergeClients: takes((w) => ({ clientId: w.client, duplicateId: w.duplicate })),
  importClients: creates({ text: 'Email,First name,Last name\nread@example.com,A,B' }),
  importOrders: creates({ text: 'Trip,Departure,Adults,Total' }),
  importGiftCertificates: creates({ text: 'Code,Balance\nMOVED-IN-1,10' }),
  createGroup: creates({ name }),
  updateGroup: renames('group'),
  createGroupMessage: [
    STAFF_BY_ID,
    (w) => ({ groupId: w.group, input: { subject: 'A', body: 'B' } }),
  ],
  updateGroupMessage: byId('groupMessage', { input: { body: 'C' } }),
  updateOrder: [STAFF_BY_ID, (w) => ({ id: w.order, input: { groupId: w.group } })],
  addBooking: takes((w) => ({
    orderId: w.order,
    productId: w.extra,
    variantId: w.extraVariant,
    participantIds: [w.participant],
  })),
  addParticipant: takes((w) => ({ orderId: w.order, type: 'ADULT', bookingIds: [w.booking] })),
  changeOrder: takes((w) => ({
    orderId: w.order,
    paxTypes: [{ participantId: w.participant, type: 'CHILD' }],
    addParticipants: [{ type: 'ADULT', bookingIds: [w.booking] }],
    quantities: [{ bookingId: w.booking, quantity: 1 }],
    move: {
      departureId: w.departure,
      products: [{ bookingId: w.booking, productId: w.product, variantId: w.variant }],
    },
  })),
  'changeOrder for a pick-up': takes((w) => ({
    orderId: w.fetchedOrder,
    pickup: { pickupPlaceId: w.pickupPlace },
  })),
  adjustOrder: takes((w) => ({ orderId: w.order, amount: '-1', reason: 'Goodwill' })),
  setPaymentSchedule: takes((w) => ({ orderId: w.order, shares: [{ daysBefore: 1 }] })),
  giveSecondTrip: takes((w) => ({ orderId: w.order, tripIds: [w.trip], validTo: '2099-01-01' })),
  'giveSecondTrip to a departure': takes((w) => ({ departureId: w.guided, validTo: '2099-01-01' })),
  chooseForGuest: [
    ...takes((w) => ({ orderId: w.order, choice: 'MOVE', departureId: w.empty })),
    { gets: 'INVALID_STATUS', mixed: 'INVALID_STATUS' },
  ],
  reverseAdjustment: takes((w) => ({ orderId: w.order, adjustmentId: w.adjustment })),
  updateParticipant: renames('participant'),
  acceptTerms: [
    HOLDER,
    (w) => ({ input: { orderId: w.order, version: 'none' } }),
    { gets: 'TERMS_CHANGED' },
  ],
  signWaiver: [
    HOLDER,
    (w) => ({ input: { participantId: w.participant, version: 'none', signedBy: 'A B' } }),
    { gets: 'TERMS_CHANGED' },
  ],
  addOrderFile: takes((w) => ({
    orderId: w.order,
    filename: 'a.txt',
    content: 'YQ==',
    bookingId: w.booking,
    participantId: w.participant,
  })),
  deleteOrderFile: byId('file'),
  createPaymentLink: [STAFF_BY_ID, (w) => ({ orderId: w.order })],
  recordPayment: takes((w) => ({ orderId: w.order, amount: '1' })),
  redeemGiftCertificate: [
    ...takes((w) => ({ orderId: w.order, code: w.giftCode, amount: '1' })),
    { mixed: 'GIFT_CERTIFICATE_INVALID' },
  ],
  refundOrder: takes((w) => ({ orderId: w.order, paymentId: w.payment, amount: '1' })),
  resolveRefund: [...byId('refund', { succeeded: true }), { gets: 'INVALID_STATUS' }],
  issueInvoice: takes((w) => ({ orderId: w.order })),
  issueCreditNote: takes((w) => ({ invoiceId: w.invoice, amount: '1' })),
};

const ofHolder = (more = () => ({})) => [
  HOLDER,
  (w) => ({ enrollmentId: w.enrollment, ...more(w) }),
  { by: 'customer' },
];
const passFor = (w) => ({ pass: { tripIds: [w.trip], percentOff: '5' } });

const ENROLLMENTS = {
  createProduct: [
    STAFF_BY_ID,
    (w) => ({
      product: {
        type: 'PLAN_PRODUCT',
        name,
        taxRateId: w.taxRate,
        plan: { billingInterval: 'MONTH', price: '1', ...passFor(w) },
      },
    }),
  ],
  updateProduct: [STAFF_BY_ID, (w) => ({ id: w.plan, input: { taxRateId: w.taxRate } })],
  updateProductPlan: [STAFF_BY_ID, (w) => ({ productId: w.plan, plan: passFor(w) })],
  buyPlan: [OPEN_BY_ID, (w) => ({ input: { productId: w.sparePlan, client } })],
  createEnrollment: [
    outcomes('denied ok ok hidden'),
    (w) => ({ enrollment: { productId: w.sparePlan, client } }),
  ],
  'createOrder with a pass': [
    NOBODY,
    (w) => ({ input: { selection: selectionIn(w), client, passId: w.enrollment } }),
    { by: 'customer' },
  ],
  activateEnrollment: [STAFF_BY_ID, (w) => ({ enrollmentId: w.waiting })],
  reportUsage: takes((w) => ({ enrollmentId: w.metered, units: 1, idempotencyKey: 'one' })),
  changeEnrollmentPlan: ofHolder((w) => ({ input: { productId: w.sparePlan } })),
  pauseEnrollment: ofHolder(),
  resumeEnrollment: ofHolder(),
  terminateEnrollment: ofHolder(),
  archiveProduct: byId('sparePlan'),
};

const MESSAGING = {
  createAction: takes((w) => ({ ...coded, ...routing(w) })),
  createActionFromPreset: [STAFF_BY_ID, (w) => ({ preset: 'BLANK', input: routing(w) })],
  runAction: takes((w) => ({
    actionId: w.action,
    orderId: w.order,
    invoiceId: w.invoice,
    paymentId: w.payment,
  })),
  resendMail: [
    STAFF_BY_ID,
    (w) => [
      { input: { code: 'INVOICE', orderId: w.order, recordId: w.invoice } },
      { input: { code: 'QUOTATION_STATUS', quotationId: w.quotation } },
      { input: { code: 'ENROLLMENT_STATUS', enrollmentId: w.steadyEnrollment } },
      { input: { code: 'WAITING_LIST_ENTRY', waitingEntryId: w.steadyEntry } },
    ],
  ],
  testAction: takes((w) => ({ actionId: w.action, orderId: w.order, to: 'test@example.com' })),
  updateAction: [
    STAFF_BY_ID,
    (w) => ({ id: w.action, input: routing(w, [{ filename: 'terms.txt', fileId: w.attachment }]) }),
  ],
  rotateWebhookSecret: byId('webhook', { secret: `new-${SECRET}` }),
  retryDelivery: byId('delivery'),
  retryEvent: byId('event'),
  replayDeliveries: [
    STAFF_BY_ID,
    (w) => ({ filter: { ...deliveryFilter(w).filter, statuses: ['QUEUED', 'SUBMITTED'] } }),
  ],
  sendTripEmail: takes((w) => ({ departureId: w.departure, message: 'Hi' })),
  sendSupplierReport: takes((w) => ({ supplierId: w.supplier, ...SUMMER })),
  publishEvent: takes((w) => ({ name: 'SignedUp', orderId: w.order })),
  createDispatcher: creates({ name, twilio: TWILIO }),
  updateDispatcher: renames('dispatcher'),
  resumeDispatcher: byId('dispatcher'),
  resumeServerDispatcher: [SERVER, () => ({ type: 'SMTP' }), { by: 'root' }],
  importMessagingConfig: creates({ dispatchers: [], templates: [] }),
  createSegment: takes((w) => ({ name, addClientIds: [w.client] })),
  updateSegment: [STAFF_BY_ID, (w) => ({ id: w.segment, input: { addClientIds: [w.client] } })],
  'updateSegment to remove': [
    STAFF_BY_ID,
    (w) => ({ id: w.segment, input: { removeClientIds: [w.client] } }),
    { mixed: 'ok' },
  ],
  createDeliveryProvider: [STAFF, () => ({ deliveryProvider: FORWARDING })],
  removeDeliveryProvider: [STAFF_BY_ID, (w) => ({ deliveryProviderId: w.forwarder })],
  deleteAction: byId('action'),
  deleteDispatcher: byId('sms'),
  deleteSegment: [...byId('segment'), { gets: 'IN_USE' }],
};

const ENDINGS = {
  removeBooking: byId('lunchBooking'),
  removeParticipant: byId('participant'),
  checkOutOrder: byId('draft'),
  rejectOrder: byId('draft'),
  confirmOrder: byId('pending'),
  cancelOrder: byId('pending'),
  completeOrder: byId('order'),
  lockOrder: byId('order'),
  unlockOrder: byId('order'),
};

const CATALOGUE = {
  createBrand: creates(coded),
  createCity: creates({ ...coded, country: 'IS', timeZone: 'UTC' }),
  createPaxType: creates(coded),
  createPool: creates({ name, capacity: 5 }),
  createResource: [STAFF_BY_ID, (w) => ({ input: { name, kind: 'GUIDE', userId: w.user } })],
  createSeatMap: creates({ name, seats: SEATS }),
  createSupplier: creates({ name, email: 'two@example.com' }),
  createTag: creates({ kind: 'LABEL', name, slug: 'two' }),
  createPickupPlace: takes((w) => ({
    name,
    address: name,
    minutesBefore: 5,
    taxRateId: w.taxRate,
  })),
  createTaxRate: creates({ name, percent: '24' }),
  createPromoCode: takes((w) => ({ code: 'TWO', percentOff: '5', tripIds: [w.trip] })),
  createTrip: takes((w) => ({
    name,
    slug: 'two',
    departures: [{ startsAt: '2027-08-01T09:00' }],
    products: [{ name, rates, ...links(w) }],
    groups: [{ name, products: [{ name: 'Three', rates, ...links(w) }] }],
  })),
  importTrips: creates({ text: 'Name,Departure,Product,Price\nRead,2027-07-10 09:00,Ticket,12' }),
  createTripProduct: [
    STAFF_BY_ID,
    (w) => ({ tripId: w.trip, input: { name, groupId: w.productGroup, ...links(w) } }),
  ],
  createProductGroup: [
    STAFF_BY_ID,
    (w) => ({ tripId: w.trip, input: { name, products: [{ name: 'Four', ...links(w) }] } }),
  ],
  createVariant: [STAFF_BY_ID, (w) => ({ productId: w.product, input: { name } })],
  addDepartures: [
    STAFF_BY_ID,
    (w) => ({ tripId: w.trip, departures: [{ startsAt: '2027-08-01T09:00' }] }),
  ],
  setRecurrenceRules: [STAFF_BY_ID, (w) => ({ tripId: w.trip, rules: [] })],
  setRates: takes((w) => ({ variantId: w.variant, departureId: w.departure, rates })),
  updateBrand: renames('brand'),
  updateCity: renames('city'),
  updateDeparture: byId('departure', { input: { capacity: 90 } }),
  updateDepartures: takes((w) => ({
    tripIds: [w.trip],
    from: '2027-07-01',
    to: '2027-07-31',
    prices: [{ variantId: w.variant, rates }],
  })),
  copyTrip: byId('trip', { input: { name, slug: 'copy' } }),
  updatePaxType: renames('paxType'),
  updatePool: renames('pool'),
  updateProductGroup: renames('productGroup'),
  updatePromoCode: [STAFF_BY_ID, (w) => ({ id: w.promoCode, input: { tripIds: [w.trip] } })],
  updatePickupPlace: [
    STAFF_BY_ID,
    (w) => ({ id: w.sparePickupPlace, input: { taxRateId: w.taxRate } }),
  ],
  'updateTrip with pick-ups': [
    STAFF_BY_ID,
    (w) => ({ id: w.fetchedTrip, input: { pickups: [{ pickupPlaceId: w.pickupPlace }] } }),
  ],
  updateResource: [STAFF_BY_ID, (w) => ({ id: w.resource, input: { userId: w.user } })],
  assignResource: [
    STAFF_BY_ID,
    (w) => ({
      input: { departureId: w.guided, resourceId: w.spareResource, inPlaceOfId: w.resource },
    }),
  ],
  guaranteeDeparture: byId('guided'),
  renewResourceCalendarUrl: byId('spareResource'),
  updateSeatMap: renames('seatMap'),
  updateSupplier: renames('supplier'),
  updateTag: renames('tag'),
  updateTaxRate: renames('taxRate'),
  updateTrip: renames('trip'),
  updateTripProduct: [
    STAFF_BY_ID,
    (w) => ({ id: w.spare, input: { groupId: w.productGroup, ...links(w) } }),
  ],
  updateVariant: renames('variant'),
  archiveVariant: byId('variant'),
  archiveTripProduct: byId('extra'),
  archiveProductGroup: byId('productGroup'),
  archiveDeparture: [...byId('departure'), { gets: 'IN_USE' }],
  archiveTrip: byId('trip'),
  archiveBrand: byId('brand'),
  archiveCity: byId('city'),
  archivePaxType: byId('paxType'),
  archivePool: byId('pool'),
  archivePromoCode: byId('promoCode'),
  archivePickupPlace: byId('sparePickupPlace'),
  archiveResource: byId('spareResource'),
  archiveSeatMap: byId('seatMap'),
  archiveSupplier: byId('supplier'),
  archiveTag: byId('tag'),
  archiveTaxRate: byId('taxRate'),
};

const ACCOUNTS = {
  createWorkspace: [
    SERVER,
    () => ({ input: { name, slug: 'two', currency: 'EUR', timeZone: 'UTC', email: client.email } }),
    { by: 'root' },
  ],
  updateWorkspace: creates({ holdMinutes: 45 }),
  setPaymentProvider: creates({ type: 'SANDBOX' }),
  createApiKey: creates({ name }),
  updateApiKey: renames('apiKey'),
  revokeApiKey: byId('apiKey'),
  createRole: creates({ name: 'TWO', permissions: ['refund'] }),
  updateRole: creates({ name: 'SPARE', permissions: ['refund'] }),
  deleteRole: [STAFF, () => ({ name: 'SPARE' })],
  enrollUser: creates({ email: 'invited@example.com', roles: ['ADMIN'] }),
  setRoles: [STAFF_BY_ID, (w) => ({ userId: w.user, roles: ['ADMIN'] })],
  removeUser: [STAFF_BY_ID, (w) => ({ userId: w.user })],

  createUser: [OPEN, () => ({ input: { email: client.email, password: newPassword } })],
  loginAsGuest: [OPEN],
  loginWithPassword: [
    allGet('INVALID_CREDENTIALS'),
    (w) => ({ email: w.email, password: w.passwordToken }),
  ],
  forgotPassword: [OPEN, (w) => ({ email: w.email })],
  createPasskeyRequestOptions: [OPEN],
  loginWithPasskey: [
    allGet('INVALID_CREDENTIALS'),
    () => ({ credential }),
    { gets: 'INVALID_CREDENTIALS' },
  ],
  createPasskeyCreationOptions: [USERS, undefined, { session: true }],
  addPasskey: [
    outcomes('denied INVALID_INPUT denied INVALID_INPUT'),
    () => ({ credential }),
    { gets: 'INVALID_INPUT' },
  ],
  removePasskey: [OWNER, (w) => ({ id: w.passkey }), { by: 'customer' }],
  createAccessToken: [USERS, () => ({ input: { name } }), { session: true }],
  revokeAccessToken: [OWNER, (w) => ({ id: w.customerId }), { by: 'customer' }],
  verifyEmail: [allGet('TOKEN_INVALID'), (w) => ({ token: w.verifyToken })],
  resetPassword: [allGet('TOKEN_INVALID'), (w) => ({ token: w.resetToken, newPassword })],
  updateProfile: [USERS, () => ({ input: { firstName: name } })],
  sendVerificationEmail: [USERS],
  erasePersonalData: [STAFF, (w) => ({ email: w.email })],
  changePassword: [USERS, () => ({ oldPassword: ADMIN.password, newPassword })],
  logout: [USERS],
  logoutEverywhere: [USERS],
};

export const MUTATIONS = {
  ...ORDERS,
  ...ENROLLMENTS,
  ...MESSAGING,
  ...ENDINGS,
  ...CATALOGUE,
  ...ACCOUNTS,
};
