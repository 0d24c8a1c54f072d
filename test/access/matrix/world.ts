// A workspace with one of everything. The matrix builds two: the victim's, and a rival's.

import { randomUUID } from 'node:crypto';
import {
  pixelUrlOf,
  smsReportUrlOf,
  unsubscribeUrlOf,
} from '../../../src/messaging/deliveries/report-urls.ts';
import { sha256 } from '../../../src/platform/crypto.ts';
import { enroll, plan } from '../../enrollments/steps.ts';
import { Octo } from '../../octo/client.ts';
import { ADMIN } from '../../support/constants.ts';
import { member } from '../people.ts';
import { boarding } from './day.ts';
import { resale } from './partners.ts';

export const SEATS = [{ row: 1, column: 1, label: '1A' }];
export const SECRET = 'a-secret-of-some-length-0123456789';
export const TWILIO = {
  accountSid: `AC${'0'.repeat(32)}`,
  authToken: 'token',
  from: '+3545550100',
};

const lastPart = (url) => url.split('/').at(-1);

async function catalogue(shop) {
  const make = async (type, input) => (await shop.create(type, input)).id;
  const place = { country: 'IS', timeZone: 'UTC' };
  for (const kind of ['LABEL', 'COLLECTION', 'SERIES'])
    await make('Tag', { kind, name: kind, slug: 'one' });
  const trip = await shop.trip({ slug: randomUUID() });
  const { id: variant } = trip.products[0].variants[0];
  const extra = { name: 'Extra', rates: [{ price: '5' }] };
  const add = (name, input, fields) => shop.admin.call(name, { tripId: trip.id, input }, fields);
  const added = await add('createTripProduct', extra, 'id variants { id }');
  return {
    trip: trip.id,
    slug: trip.slug,
    departure: trip.departures[0].id,
    product: trip.products[0].id,
    variant,
    extra: added.id,
    extraVariant: added.variants[0].id,
    spare: (await add('createTripProduct', { ...extra, name: 'Spare' })).id,
    lunch: (await add('createTripProduct', { ...extra, name: 'Lunch' })).id,
    productGroup: (await add('createProductGroup', { name: 'Meals' })).id,
    brand: await make('Brand', { code: 'ONE', name: 'One' }),
    city: await make('City', { code: 'ONE', name: 'One', ...place }),
    paxType: await make('PaxType', { code: 'ONE', name: 'One' }),
    pool: await make('Pool', { name: 'One', capacity: 50 }),
    seatMap: await make('SeatMap', { name: 'One', seats: SEATS }),
    tag: await make('Tag', { kind: 'CATEGORY', name: 'One', slug: 'one' }),
    taxRate: await make('TaxRate', { name: 'One', percent: '11' }),
    promoCode: await make('PromoCode', { code: 'ONE', percentOff: '5' }),
    supplier: await make('Supplier', { name: 'One', email: 'supplier@example.com' }),
  };
}

export const selectionIn = (w) => ({
  tripId: w.trip,
  departureId: w.departure,
  pax: [{ type: 'ADULT', count: 2 }],
  items: [{ productId: w.product, variantId: w.variant }],
});

async function sales(shop, w, customer) {
  const { admin } = shop;
  const call = async (name, args) => (await admin.call(name, args)).id;
  const client = { firstName: 'Vera', lastName: w.surname, email: customer.email };
  const book = (as, more = {}) =>
    as.call(
      'createOrder',
      { input: { selection: selectionIn(w), client, ...more } },
      'id code publicUrl voucherUrl bookings { id } participants { id } paymentLink { url }',
    );
  const order = await book(customer, {
    selection: { ...selectionIn(w), items: [{ productId: w.product }, { productId: w.lunch }] },
  });
  const orderId = order.id;
  const group = await call('createGroup', { input: { name: w.surname } });
  await call('updateOrder', { id: orderId, input: { groupId: group } });
  const payment = (await shop.pay(order, '50')).id;
  const [refund] = await admin.call('refundOrder', { input: { orderId, amount: '5' } });
  const surcharge = { orderId, amount: '3', reason: w.surname };
  const adjusted = await admin.call('adjustOrder', { input: surcharge }, 'adjustments { id }');
  const gift = await admin.call('buyGiftCertificate', { input: { amount: '90', client } });
  await shop.pay(gift, '90');
  const bought = await shop.read(gift, 'publicUrl giftCertificate { id code } client { id }');
  const quotation = await admin.call(
    'requestQuotation',
    { input: { client, request: w.surname } },
    'id publicUrl',
  );
  const file = { orderId, filename: w.surname, content: btoa(w.surname) };
  const message = { subject: 'Hello', body: w.surname };
  // Stripe is set up but not chosen, so that its callback is served and it is never called.
  const stripe = { secretKey: 'sk_test_unused', webhookSecret: 'whsec_unused' };
  await admin.call('setPaymentProvider', { input: { type: 'SANDBOX', stripe } }, 'type');
  const pending = await book(w.partner);
  return {
    order: orderId,
    code: order.code,
    booking: order.bookings[0].id,
    lunchBooking: order.bookings[1].id,
    participant: order.participants[0].id,
    pending: pending.id,
    draft: (await book(admin, { status: 'DRAFT' })).id,
    client: bought.client.id,
    group,
    payment,
    refund: refund.id,
    cashier: admin.id,
    adjustment: adjusted.adjustments[0].id,
    quotation: quotation.id,
    gift: bought.giftCertificate.id,
    giftCode: bought.giftCertificate.code,
    groupMessage: await call('createGroupMessage', { groupId: group, input: message }),
    file: await call('addOrderFile', { input: file }),
    invoice: await call('issueInvoice', { input: { orderId } }),
    orderToken: lastPart(order.publicUrl),
    voucherToken: lastPart(order.voucherUrl),
    giftToken: lastPart(bought.publicUrl),
    quotationToken: lastPart(quotation.publicUrl),
    paymentToken: lastPart(pending.paymentLink.url),
  };
}

async function enrollments(shop, w, customer) {
  const client = { firstName: 'Vera', lastName: w.surname, email: customer.email };
  const trial = { trialIntervalCount: 1, pass: { tripIds: [w.trip], percentOff: '10' } };
  const pass = await plan(shop, trial);
  const metered = await plan(shop, { usageCalculationType: 'METERED' }, { name: 'Meter' });
  const spare = await plan(shop, {}, { name: 'Spare' });
  const { id } = await enroll(shop, pass, { as: customer, client });
  return {
    plan: pass.id,
    sparePlan: spare.id,
    enrollment: id,
    metered: (await enroll(shop, metered)).id,
    waiting: (await enroll(shop, spare, { startsAt: '2027-06-01T00:00:00Z' })).id,
  };
}

export const waitingIn = (w) => ({
  input: {
    selection: selectionIn({ trip: w.fullTrip, departure: w.full, product: w.fullProduct }),
    client: { firstName: 'Vera', lastName: 'Waits', email: `${randomUUID()}@example.com` },
  },
});

async function bookedDeparture(shop) {
  const starts = ['12', '13'].map((day) => ({ startsAt: `2027-07-${day}T09:00` }));
  const trip = await shop.trip({ departures: starts });
  await shop.book(trip);
  return { booked: trip.departures[0].id, unbooked: trip.departures[1].id };
}

export const fetchedIn = (w) => ({
  tripId: w.fetchedTrip,
  departureId: w.fetchedDeparture,
  pax: [{ type: 'ADULT', count: 1 }],
  items: [{ productId: w.fetchedProduct }],
  pickupPlaceId: w.pickupPlace,
});

async function pickups(shop) {
  const place = async (name) =>
    (await shop.create('PickupPlace', { name, address: name, minutesBefore: 30 })).id;
  const pickupPlace = await place('One');
  const trip = await shop.trip({ pickups: [{ pickupPlaceId: pickupPlace }] });
  return {
    pickupPlace,
    sparePickupPlace: await place('Spare'),
    fetchedTrip: trip.id,
    fetchedDeparture: trip.departures[0].id,
    fetchedProduct: trip.products[0].id,
    fetchedOrder: (await shop.book(trip)).id,
    unfetchedToken: lastPart((await shop.book(trip)).publicUrl),
  };
}

async function resources(shop) {
  const hire = (name) => shop.create('Resource', { name, kind: 'GUIDE' }, 'id calendarUrl');
  const [first, spare, idle] = [await hire('One'), await hire('Spare'), await hire('Idle')];
  const trip = await shop.trip({ needs: [{ kind: 'GUIDE' }], minimumToRun: 4 });
  await shop.book(trip);
  const calendarToken = lastPart(idle.calendarUrl).replace('.ics', '');
  return {
    resource: first.id,
    spareResource: spare.id,
    guided: trip.departures[0].id,
    calendarToken,
  };
}

async function waitingList(shop) {
  const starts = ['10', '11'].map((day) => ({ startsAt: `2027-07-${day}T09:00`, capacity: 0 }));
  const { id, departures, products } = await shop.trip({ departures: starts });
  const w = { fullTrip: id, full: departures[0].id, fullProduct: products[0].id };
  const entry = await shop.admin.call('joinWaitingList', waitingIn(w), 'id token');
  return { ...w, empty: departures[1].id, entry: entry.id, entryToken: entry.token };
}

/** What no other row changes or ends. */
async function desk(shop) {
  const twin = { firstName: 'Vera', lastName: 'Twice', email: 'twice@example.com' };
  return {
    duplicate: (await shop.create('Client', twin)).id,
    deskPartner: (await shop.create('Partner', { name: 'Hotel', email: 'hotel@example.com' })).id,
    steadyEnrollment: (await enroll(shop, await plan(shop, {}, { name: 'Steady' }))).id,
    steadyEntry: (await waitingList(shop)).entry,
  };
}

export const holdIn = (w) => ({
  productId: w.trip,
  optionId: w.variant,
  availabilityId: w.departure,
  unitItems: [{ unitId: 'ADULT' }],
});

export const subscriptionIn = (w, path: string) => ({
  url: `${w.shop.site.receiver.url}/${path}`,
  notificationTypes: ['BOOKING_UPDATE'],
});

async function reservations(shop, w) {
  const hold = async () => (await new Octo(shop.admin).post('/bookings', holdIn(w))).uuid;
  const wish = subscriptionIn(w, 'octo');
  const { id } = await new Octo(shop.admin).post('/notifications/subscriptions', wish);
  return { hold: await hold(), spareHold: await hold(), subscription: id };
}

export const FORWARDING = {
  type: 'SHIPPING',
  adapterKey: 'shop.unchained.delivery.send-message',
  configuration: [{ key: 'to', value: 'warehouse@example.com' }],
};

async function messaging(shop, w) {
  const { admin, site } = shop;
  const files = [{ filename: 'terms.txt', content: btoa('Terms') }];
  const action = await shop.action(
    { triggers: [{ manual: 'ORDER_TOP_MENU' }], email: { subject: 'Hi', text: 'Hi', files } },
    'id email { files { fileId } }',
  );
  const [delivery] = await admin.call('runAction', {
    input: { actionId: action.id, orderId: w.order },
  });
  const [kept] = await admin.call('testAction', {
    input: { actionId: action.id, to: 'test@example.com' },
  });
  await site.sql(`UPDATE "Delivery" SET status = 'KEPT' WHERE id = $1`, [kept.id]);
  // Answers are searched for its id, and a short one would be found in any of them.
  const [event] = await site.sql(
    `INSERT INTO "Event" (id, "workspaceId", name, data, "createdAt", failures, "retryAt")
     VALUES (nextval('"Event_id_seq"') + 731942685000, $1, 'SIGNED_UP', '{}', now(), 1, '2100-01-01')
     RETURNING id`,
    [shop.id],
  );
  const smtp = { host: '127.0.0.1', port: site.smtp.port };
  const sms = (await shop.create('Dispatcher', { name: 'Texts', twilio: TWILIO })).id;
  await site.sql(
    `INSERT INTO "DispatcherPause" (id, source, sender, "dispatcherId", type, "configStamp", reason,
      since, "nextTryAt", "workspaceIds")
    SELECT gen_random_uuid(), id, '', id, type, '', 'No credit', now(), '9999-01-01',
      ARRAY["workspaceId"]
    FROM "Dispatcher" WHERE id = $1`,
    [sms],
  );
  const services = { publicUrl: site.url, secret: site.env.WAYPOST_TOKEN_SECRET };
  return {
    action: action.id,
    attachment: action.email.files[0].fileId,
    webhook: (await shop.action({ webhook: { url: site.receiver.url, secret: SECRET } })).id,
    delivery: delivery.id,
    keptMail: kept.id,
    event: event.id,
    dispatcher: (await shop.create('Dispatcher', { name: 'Mail', smtp })).id,
    sms,
    segment: (await shop.create('Segment', { name: 'One', addClientIds: [w.client] })).id,
    forwarder: (await admin.call('createDeliveryProvider', { deliveryProvider: FORWARDING })).id,
    pixelToken: lastPart(pixelUrlOf(services, delivery.id)),
    smsToken: lastPart(smsReportUrlOf(services, sms)),
    unsubscribeToken: lastPart(unsubscribeUrlOf(services, w.client)),
  };
}

async function linkFor(site, { id, email }, purpose) {
  const token = randomUUID();
  await site.sql(
    `INSERT INTO "SingleUseToken" (hash, purpose, "userId", email, "expiresAt")
     VALUES ($1, $2, $3, $4, '2028-01-01')`,
    [sha256(token), purpose, id, email],
  );
  return token;
}

/** Its texts are ids and keys. One whose name ends in Token is known only to its owner. */
export async function buildWorld(site) {
  const shop = await site.shop();
  const [admin, customer, guide] = await Promise.all(
    [['ADMIN'], [], ['GUIDE']].map((roles) => member(shop, roles)),
  );
  const passkey = randomUUID();
  await site.sql(
    `INSERT INTO "Passkey" (id, "userId", name, "credentialId", "publicKey", counter, "createdAt")
     VALUES ($1, $2, 'Phone', $3, '', 0, now())`,
    [passkey, customer.id, passkey],
  );
  await shop.create('Role', { name: 'SPARE', permissions: [] }, 'name');
  const w = {
    shop,
    admin,
    customer,
    partner: await shop.key(),
    workspace: shop.id,
    surname: `Private${randomUUID().slice(0, 8)}`,
    email: customer.email,
    emailToken: customer.email,
    passwordToken: ADMIN.password,
    user: guide.id,
    passkey,
    apiKey: (await shop.key()).id,
    customerId: customer.id,
    resetToken: await linkFor(site, customer, 'reset-password'),
    verifyToken: await linkFor(site, customer, 'verify-email'),
    ...(await catalogue(shop)),
    ...(await waitingList(shop)),
    ...(await desk(shop)),
    ...(await boarding(shop)),
    ...(await bookedDeparture(shop)),
    ...(await pickups(shop)),
    ...(await resources(shop)),
  };
  Object.assign(w, await resale(shop));
  Object.assign(w, await enrollments(shop, w, customer));
  Object.assign(w, await reservations(shop, w));
  Object.assign(w, await sales(shop, w, customer));
  Object.assign(w, await messaging(shop, w));
  // Last, since a reading posts what waits, and a refused call must find nothing to write.
  const { nodes } = await shop.admin.call('journalEntries', {}, 'nodes { id }');
  return Object.assign(w, { journalEntry: nodes[0].id });
}
