// A route's arguments are its parameters, with its `query` and its `json` or `form`. An outsider
// has no token, and tries an id in its place. Under /v1 and /octo, users lack a key.
import { consoleFile } from '../../console/files.ts';
import { allGet, NOBODY, OPEN, outcomes } from './outcomes.ts';
import { holdIn, subscriptionIn } from './world.ts';

const KEYS = outcomes('denied denied ok ok');
const KEYS_BY_ID = outcomes('denied denied ok hidden');
const KEY_OWNER = outcomes('denied denied hidden hidden');

const client = { firstName: 'New', lastName: 'Buyer', email: 'rest@example.com' };
const choice = (w) => ({ adults: 1, products: [{ productId: w.product, variantId: w.variant }] });
const ofTrip = (more = () => ({})) => [KEYS_BY_ID, (w) => ({ slug: w.slug, ...more(w) })];
const ofOrder = [NOBODY, (w) => ({ token: w.orderToken })];
const ofTicket = [NOBODY, (w) => ({ token: w.voucherToken, participantId: w.participant })];
const ofPayment = [NOBODY, (w) => ({ reference: w.paymentToken, form: { outcome: 'decline' } })];
const ofQuotation = [NOBODY, (w) => ({ token: w.quotationToken })];
const ofEntry = [NOBODY, (w) => ({ token: w.entryToken })];
const ofSubscriber = [NOBODY, (w) => ({ id: w.client, stamp: w.unsubscribeToken })];
const ofTexts = [NOBODY, (w) => ({ source: w.sms, stamp: w.smsToken })];
const ofKeptMail = [OPEN, (w) => ({ id: w.keptMail })];

const ofHold = (json) => [KEY_OWNER, (w) => ({ id: w.hold, json })];
const days = { localDateStart: '2027-07-10', localDateEnd: '2027-07-10' };
const ofOption = [
  KEYS_BY_ID,
  (w) => ({ json: { productId: w.trip, optionId: w.variant, ...days } }),
];

/** Each is served with a final slash too. */
const OCTO_COLLECTIONS = Object.entries({
  'GET /octo/capabilities': [KEYS],
  'GET /octo/supplier': [KEYS],
  'GET /octo/products': [KEYS],
  'POST /octo/availability': ofOption,
  'POST /octo/availability/calendar': ofOption,
  'GET /octo/bookings': [KEYS, () => ({ query: days })],
  'POST /octo/bookings': [KEYS_BY_ID, (w) => ({ json: holdIn(w) })],
  'GET /octo/notifications/subscriptions': [KEYS],
  'POST /octo/notifications/subscriptions': [KEYS, (w) => ({ json: subscriptionIn(w, 'new') })],
}).flatMap(([name, row]) => [name, `${name}/`].map((it) => [it, row]));

export const ROUTES = {
  'GET /': [OPEN],
  'GET /console/*': [OPEN],
  'GET /console/assets/:name': [OPEN, () => ({ name: consoleFile() })],
  'GET /health/live': [OPEN],
  'GET /health/ready': [OPEN],
  // In production it needs a token of its own.
  'GET /metrics': [OPEN],

  'GET /v1/openapi.json': [OPEN],
  'GET /v1/labels': [KEYS],
  'GET /v1/trips/categories': [KEYS],
  'GET /v1/trips': [KEYS],
  'GET /v1/trips/:slug': ofTrip(),
  'GET /v1/trips/:slug/fields': ofTrip(),
  'GET /v1/trips/:slug/products': ofTrip(() => ({ query: { adults: 1 } })),
  'GET /v1/trips/:slug/seats': [
    ...ofTrip((w) => ({ query: { products: w.product } })),
    { mixed: 'ok' },
  ],
  'POST /v1/trips/:slug/availability': ofTrip((w) => ({ json: choice(w) })),
  'POST /v1/orders': [KEYS_BY_ID, (w) => ({ json: { tripId: w.trip, client, ...choice(w) } })],
  'GET /v1/orders/public-url': [
    KEY_OWNER,
    (w) => ({ query: { code: w.code, email: w.emailToken } }),
  ],
  'GET /v1/orders/:orderId': [KEY_OWNER, (w) => ({ orderId: w.pending }), { by: 'partner' }],

  ...Object.fromEntries(OCTO_COLLECTIONS),
  'GET /octo/products/:id': [KEYS_BY_ID, (w) => ({ id: w.trip })],
  'GET /octo/bookings/:id': ofHold(),
  'PATCH /octo/bookings/:id': ofHold({ notes: 'Late' }),
  'POST /octo/bookings/:id/extend': ofHold({}),
  'POST /octo/bookings/:id/confirm': ofHold({ contact: { fullName: 'New Guest' } }),
  'POST /octo/bookings/:id/cancel': [KEY_OWNER, (w) => ({ id: w.spareHold, json: {} })],
  'GET /octo/notifications/subscriptions/:id': [KEY_OWNER, (w) => ({ id: w.subscription })],
  'PATCH /octo/notifications/subscriptions/:id': [
    KEY_OWNER,
    (w) => ({ id: w.subscription, json: { headers: {} } }),
  ],
  'DELETE /octo/notifications/subscriptions/:id': [KEY_OWNER, (w) => ({ id: w.subscription })],

  'GET /messages/opened/:id/:stamp': [NOBODY, (w) => ({ id: w.delivery, stamp: w.pixelToken })],
  // Past the stamp, the provider's signature is still missing.
  'GET /messages/sms/:source/:stamp': [...ofTexts, { gets: 'denied' }],
  'POST /messages/sms/:source/:stamp': [...ofTexts, { gets: 'denied' }],
  'POST /messages/reports': [
    outcomes('denied denied denied hidden'),
    (w) => ({ json: [{ deliveryId: w.delivery, status: 'DELIVERED' }] }),
  ],

  'POST /payments/callback/:workspaceId/:provider': [
    allGet('denied'),
    (w) => ({ workspaceId: w.workspace, provider: 'stripe', json: {} }),
    { gets: 'denied' },
  ],
  'GET /payments/return/:reference': ofPayment,
  'POST /payments/return/:reference': ofPayment,
  'GET /payments/sandbox/:reference': ofPayment,
  'POST /payments/sandbox/:reference': ofPayment,

  'GET /orders/:token': ofOrder,
  'GET /orders/:token/payments': ofOrder,
  'POST /orders/:token/payments': ofOrder,
  'GET /orders/:token/payments/gift-certificate': ofOrder,
  'POST /orders/:token/payments/gift-certificate': [
    NOBODY,
    (w) => ({ token: w.orderToken, form: { code: 'unknown' } }),
    { gets: '422' },
  ],
  'GET /orders/:token/participants': ofOrder,
  'POST /orders/:token/participants': ofOrder,
  'GET /orders/:token/terms': ofOrder,
  'POST /orders/:token/terms': [...ofOrder, { gets: '422' }],
  'GET /orders/:token/waiver': ofOrder,
  'POST /orders/:token/waiver': [...ofOrder, { gets: '422' }],
  'GET /orders/:token/pickup': ofOrder,
  'POST /orders/:token/pickup': [
    NOBODY,
    (w) => ({ token: w.unfetchedToken, form: { pickup: `${w.pickupPlace} 100` } }),
    { mixed: '409' },
  ],
  'GET /orders/:token/changes': ofOrder,
  'POST /orders/:token/changes': ofOrder,
  'GET /orders/:token/overview.pdf': ofOrder,
  'GET /orders/:token/gift-certificate.pdf': [NOBODY, (w) => ({ token: w.giftToken })],
  'GET /orders/:token/invoices/:invoiceId': [
    NOBODY,
    (w) => ({ token: w.orderToken, invoiceId: w.invoice }),
  ],
  'POST /orders/:token/offer': ofOrder,
  'GET /waiting-list/:token': ofEntry,
  'POST /waiting-list/:token': ofEntry,
  'GET /unsubscribe/:id/:stamp': ofSubscriber,
  'POST /unsubscribe/:id/:stamp': ofSubscriber,
  'GET /calendars/:file': [NOBODY, (w) => ({ file: w.calendarToken })],
  'GET /vouchers/:token': [NOBODY, (w) => ({ token: w.voucherToken })],
  'GET /vouchers/:token/waiver': [NOBODY, (w) => ({ token: w.voucherToken })],
  'POST /vouchers/:token/waiver': [NOBODY, (w) => ({ token: w.voucherToken }), { gets: '422' }],
  'GET /vouchers/:token/tickets/:participantId': ofTicket,
  'GET /vouchers/:token/tickets/:participantId/pdf': ofTicket,
  'GET /vouchers/:token/tickets/:participantId/apple': ofTicket,
  'GET /vouchers/:token/tickets/:participantId/google': ofTicket,
  'GET /quotations/:token': ofQuotation,
  'POST /quotations/:token': [...ofQuotation, { gets: '409' }],

  'GET /account/:purpose': [
    NOBODY,
    (w) => ({ purpose: 'reset-password', query: { token: w.resetToken } }),
  ],
  'POST /account/:purpose': [
    NOBODY,
    (w) => ({ purpose: 'reset-password', form: { token: w.resetToken, password: 'short' } }),
    { gets: '422' },
  ],

  // The preview of unsent mail is open to all, and does not exist in production.
  'GET /mail': [OPEN],
  'GET /mail/:id': ofKeptMail,
  'GET /mail/:id/html': ofKeptMail,
};
