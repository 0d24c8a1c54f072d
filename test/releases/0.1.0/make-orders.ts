// Made orders.backup and orders.json, which are never remade: see recording.ts.
import { enroll, plan } from '../../enrollments/steps.ts';
import { Octo } from '../../octo/client.ts';
import { change, draft, giftCertificate, refund, step } from '../../orders/steps.ts';
import { visit } from '../../pages/reading.ts';
import * as partner from '../../partners/steps.ts';
import { join, line } from '../../waiting-list/steps.ts';
import { answersOf } from './answers.ts';
import {
  at,
  fare,
  idsOf,
  itemsOf,
  on,
  openShop,
  PUBLIC_URL,
  pool,
  save,
  seatMap,
  test,
} from './recording.ts';

const HOUR = 3_600_000;
const keeping = (refundPercent: string) => ({
  refundTiers: [{ minutesBefore: 60, refundPercent }],
  rescheduleMinutesBefore: 60,
});
const local = (shop, url: string) => url.replace(PUBLIC_URL, shop.site.url);
const payOnline = (shop, order) => shop.payAt({ url: local(shop, order.paymentLink.url) });
const invoice = (shop, order) => change(shop, 'issueInvoice', order, {}, 'id');
const editTrip = (shop, { id }, input) => shop.admin.call('updateTrip', { id, input });

async function paid(shop, trip, wish = {}, more = {}) {
  const order = await shop.book(trip, wish, more);
  await payOnline(shop, order);
  return order;
}

async function changeAsGuest(shop, order, form) {
  const page = `${local(shop, order.publicUrl)}/changes`;
  await visit(page, { change: 'link' });
  const mail = (await shop.mailsFor(order)).findLast((it) => it.subject.startsWith('Move or'));
  const [, key] = mail.text.match(/\?key=(\S+)/);
  const { hidden } = await visit(`${page}?key=${key}`);
  const { status } = await visit(page, { ...hidden, ...form });
  if (status !== 303) throw new Error(`The page answered ${status}`);
}

async function statuses({ shop, walk, orders }) {
  orders.draft = await draft(shop, walk);
  orders.confirmed = await paid(shop, walk, { adults: 2, children: 1, infants: 1 });
  for (const [name, mutation] of [
    ['completed', 'completeOrder'],
    ['locked', 'lockOrder'],
    ['cancelledByStaff', 'cancelOrder'],
  ]) {
    orders[name] = await paid(shop, walk);
    await step(shop, mutation, orders[name]);
  }
  orders.rejected = await step(shop, 'rejectOrder', await shop.book(walk), { reason: 'No guide' });
  orders.sandbox = await shop.book(walk, {}, { as: await shop.key({ environment: 'SANDBOX' }) });
  await payOnline(shop, orders.sandbox);
  orders.deposit = await paid(shop, walk, {}, { paymentIntention: 'PAY_DEPOSIT' });
  orders.refunded = await paid(shop, walk, { adults: 2 });
  const { id: invoiceId } = await invoice(shop, orders.refunded);
  await refund(shop, orders.refunded, { amount: '20' });
  await shop.admin.call('issueCreditNote', { input: { invoiceId, amount: '20' } });
}

/** The second code is renamed afterwards, and a new one gets its name. */
async function promoCodes({ shop, walk, orders }) {
  await shop.create('PromoCode', { code: 'SUMMER', percentOff: '12.5' });
  await shop.create('PromoCode', { code: 'ONCE', amountOff: '15', maxUses: 1 });
  const { id } = await shop.create('PromoCode', { code: 'GIFT', amountOff: '5', maxUses: 1 });
  orders.promo = await paid(shop, walk, { promoCode: 'SUMMER' });
  orders.expired = await shop.book(walk, { promoCode: 'SUMMER' });
  orders.paidLate = await shop.book(walk, { promoCode: 'ONCE' });
  orders.paidLateRenamedCode = await shop.book(walk, { promoCode: 'GIFT' });
  await shop.site.advance(HOUR);
  orders.tookTheCode = await paid(shop, walk, { promoCode: 'ONCE' });
  orders.tookTheRenamedCode = await paid(shop, walk, { promoCode: 'GIFT' });
  for (const late of [orders.paidLate, orders.paidLateRenamedCode])
    await shop.pay(late, late.total.amount);
  await shop.admin.call('updatePromoCode', { id, input: { code: 'OLDGIFT' } });
  await shop.create('PromoCode', { code: 'GIFT', amountOff: '9', maxUses: 1 });
}

async function certificates({ shop, walk, orders }) {
  const kept = await giftCertificate(shop, '150');
  orders.certificate = kept.order;
  orders.paidByCertificate = await shop.book(walk, {}, { giftCertificateCode: kept.code });
  const spent = await giftCertificate(shop, '80');
  orders.paidByVoidCertificate = await shop.book(walk, {}, { as: shop.admin, status: 'CONFIRMED' });
  const spend = { code: spent.code, amount: '30' };
  await change(shop, 'redeemGiftCertificate', orders.paidByVoidCertificate, spend, 'id');
  orders.spentCertificateCancelled = await shop.cancel(spent.order);
  orders.unspentCertificateCancelled = await shop.cancel((await giftCertificate(shop, '40')).order);
}

async function enrollments({ shop, walk, orders }) {
  const as = await shop.key();
  const club = await plan(shop, { pass: { tripIds: [], percentOff: '15' } });
  const { id: passId, periods } = await enroll(shop, club, { as });
  orders.period = periods[0].order;
  await shop.pay(orders.period, '10');
  orders.pass = await paid(shop, walk, {}, { as, passId });
}

async function quotation({ shop, walk, orders }) {
  const client = { firstName: 'Þóra', lastName: 'Jónsdóttir', email: 'thora@example.com' };
  const selection = shop.selection(walk, { adults: 3 });
  const asked = await shop.visitor.call('requestQuotation', { input: { client, selection } });
  const input = { price: '250', expiresAt: '2026-07-01T00:00:00Z' };
  await shop.admin.call('proposeQuotation', { id: asked.id, input });
  orders.quotation = await step(shop, 'acceptQuotation', asked);
  await shop.pay(orders.quotation, '250');
}

/** Three lines at three tax rates, whose shares of the fee do not come out even. */
async function fees({ shop, taxes, orders }) {
  const terms = keeping('33.3');
  const products = [
    fare('Cave', '100.01', { taxRateId: taxes.included, terms }),
    fare('Lunch', '17.77', { taxRateId: taxes.added, terms }),
    fare('Map', '3.33', { terms: keeping('80') }),
  ];
  const trip = await shop.trip({ name: 'Ice cave', departures: on('07-10T09:00'), products });
  for (const name of ['feeInvoiced', 'feeNotInvoiced', 'feeCredited', 'feePartlyWaived']) {
    const order = await paid(shop, trip, { adults: 3, items: itemsOf(...trip.products) });
    const earlier = name === 'feeCredited' && (await invoice(shop, order));
    await changeAsGuest(shop, order, { change: 'cancel' });
    if (name === 'feeInvoiced') await invoice(shop, order);
    if (name === 'feePartlyWaived') await refund(shop, order, { amount: '100' });
    if (earlier)
      await shop.admin.call('issueCreditNote', {
        input: { invoiceId: earlier.id, onlyChanges: true },
      });
    orders[name] = order;
  }
}

async function extras({ shop, orders, departures }) {
  const trip = await shop.trip({
    name: 'Whale safari',
    departures: [{ startsAt: '2099-07-10T13:00', capacity: 10 }],
    products: [fare('Boat', '90', { terms: keeping('100') })],
    groups: [{ name: 'Extras', minChoices: 0, products: [fare('Coffee', '4')] }],
  });
  const named = (name: string) => trip.products.find((it) => it.name === name);
  const items = itemsOf(named('Coffee'), named('Boat'));
  orders.extraWithNoTerms = await paid(shop, trip, { adults: 2, items });
  departures.withExtras = trip.departures[0];

  const groupOf = (name: string) => ({ name, minChoices: 1, products: [fare(name, '60')] });
  const ride = { name: 'Ride', departures: on('07-10T10:00'), products: [] };
  const regrouped = await shop.trip({ ...ride, groups: [groupOf('Horse')] });
  orders.groupReplaced = await paid(shop, regrouped);
  const { groups } = await shop.admin.call('trip', { slug: regrouped.slug }, 'groups { id }');
  await shop.admin.call('archiveProductGroup', { id: groups[0].id });
  await shop.admin.call('createProductGroup', { tripId: regrouped.id, input: groupOf('Pony') });

  const replaced = await shop.trip({ name: 'Kayak', departures: on('07-10T10:00') });
  await shop.admin.call('archiveTripProduct', { id: replaced.products[0].id });
  const input = { ...groupOf('Single kayak'), minChoices: 0 };
  const boats = { tripId: replaced.id, input };
  const { products } = await shop.admin.call('createProductGroup', boats, 'products { id }');
  orders.onlyOptionalProducts = await paid(shop, replaced, { items: itemsOf(...products) });
}

async function seatsAndPools({ shop, orders, departures }) {
  const shared = {
    poolId: await pool(shop, 'Van', 4),
    seatMapId: await seatMap(shop, 'Van', 'ABCD', 'MANUAL'),
  };
  const van = await shop.trip({
    name: 'Van tour',
    lengthInMinutes: 120,
    departures: on('07-10T09:00', '07-10T10:00'),
    products: [fare('Seat', '70', shared)],
  });
  orders.pickedSeats = await paid(shop, van, { adults: 2, seats: ['A', 'C'] });
  orders.noSeatPicked = await paid(shop, van, at(van, 1));
  const seatMapId = await seatMap(shop, 'Bus', 'ABC', 'AUTOMATIC');
  const products = [fare('Seat', '30', { seatMapId })];
  const bus = await shop.trip({ name: 'Bus tour', departures: on('07-10T09:00'), products });
  orders.givenSeats = await paid(shop, bus, { adults: 2 });

  const hut = { poolId: await pool(shop, 'Hut', 6) };
  const trek = await shop.trip({
    name: 'Trek',
    length: 2,
    timeZone: 'Europe/Oslo',
    departures: on('07-10T09:00', '07-12T09:00'),
    products: [fare('Bunk', '200', hut)],
  });
  orders.lengthened = await paid(shop, trek, { adults: 2 });
  await editTrip(shop, trek, { length: 3 });
  const car = await shop.trip({
    name: 'Camper',
    durations: [2, 5],
    departures: on('08-10T09:00'),
    products: [fare('Bed', '300', hut)],
  });
  orders.chosenDuration = await paid(shop, car, { duration: 5 });
  [departures.van, departures.overlappingVan] = van.departures;
  [departures.bus] = bus.departures;
  [departures.trek, departures.nextTrek] = trek.departures;
}

async function moves({ shop, orders, departures }) {
  const trip = await shop.trip({
    name: 'Northern lights',
    meetingPoint: 'The old pier',
    departures: [
      ...on(...[1, 2, 3, 4, 5, 6].map((day) => `11-0${day}T21:00`)),
      { startsAt: '2026-06-02T21:00' },
    ].map((it) => ({ ...it, capacity: 8 })),
    products: [fare('Ticket', '80', { terms: keeping('50') })],
  });
  const names = ['past', 'first', 'second', 'calledOff', 'moved', 'closed', 'broughtBack'];
  const sorted = trip.departures.toSorted((a, b) => a.startsAt.localeCompare(b.startsAt));
  for (const [index, name] of names.entries()) departures[name] = sorted[index];
  const book = (name: string) => paid(shop, trip, { departureId: departures[name].id });
  const edit = (mutation: string, name: string, input = {}) =>
    shop.admin.call(mutation, { id: departures[name].id, input }, '__typename');
  const departureId = departures.second.id;

  orders.past = await book('past');
  orders.movedByStaff = await step(shop, 'rescheduleOrder', await book('first'), { departureId });
  orders.movedByGuest = await book('first');
  await changeAsGuest(shop, orders.movedByGuest, { change: 'move', departureId });
  orders.calledOff = await book('calledOff');
  await edit('cancelDeparture', 'calledOff', { reason: 'Clouds' });
  // Events go after two days, and then only the audit log knows of the call-off.
  await shop.site.advance(72 * HOUR);
  orders.movedWithDeparture = await book('moved');
  await edit('moveDeparture', 'moved', { toDepartureId: departureId });
  orders.onClosed = await book('closed');
  await edit('updateDeparture', 'closed', { closed: true });
  await edit('cancelDeparture', 'broughtBack');
  await edit('updateDeparture', 'broughtBack', { closed: false });
  orders.onBroughtBack = await book('broughtBack');
  await edit('updateDeparture', 'broughtBack', { closed: true });
  await editTrip(shop, trip, { meetingPoint: 'The new pier' });
}

async function resellers({ shop, walk, orders }) {
  const as = await partner.reseller(shop);
  const asOrder = ({ bookingId }) => ({ id: bookingId });
  orders.partner = asOrder(await partner.sell(as, walk));
  await shop.pay(orders.partner, '30');
  orders.partnerDraft = asOrder(await partner.draft(as, walk));
  const cancelled = await partner.sell(as, walk);
  await partner.change(as, 'cancelPartnerBooking', cancelled);
  orders.partnerFee = asOrder(cancelled);

  const octo = new Octo(as);
  const reservations = {};
  const made = { octoHold: await octo.hold(walk), octo: await octo.confirm(await octo.hold(walk)) };
  for (const [name, { uuid, supplierReference: code }] of Object.entries(made)) {
    reservations[name] = uuid;
    [orders[name]] = (await shop.admin.call('orders', { filter: { code } }, 'nodes { id }')).nodes;
  }
  return { partner: as.partnerId, partnerKey: as.key, reservations };
}

async function waitingList({ shop, orders, departures }) {
  const only = [{ startsAt: '2099-07-10T09:00', capacity: 1 }];
  const trip = await shop.trip({ name: 'Flight', departures: only });
  orders.gaveUpItsPlace = await shop.book(trip);
  await join(shop, trip);
  await join(shop, trip);
  await shop.cancel(orders.gaveUpItsPlace);
  orders.offer = (await line(shop))[0].order;
  [departures.waitedFor] = trip.departures;
}

async function roles({ shop }) {
  const all = (await shop.admin.call('permissions', {}, 'name')).map(({ name }) => name);
  const allButOne = all.filter((name) => name !== 'refund');
  await shop.create('Role', { name: 'OWNER', permissions: all }, 'name');
  await shop.create('Role', { name: 'DEPUTY', permissions: allButOne }, 'name');
}

test('orders of every kind', { timeout: 300_000 }, async ({ site }) => {
  const shop = await openShop(site);
  await shop.useSandbox();
  const taxes = idsOf({
    included: await shop.create('TaxRate', { name: 'VAT', percent: '11', included: true }),
    added: await shop.create('TaxRate', { name: 'Food tax', percent: '24', included: false }),
  });
  const rates = [
    { paxType: 'ADULT', price: '100', netPrice: '70' },
    { paxType: 'CHILD', price: '50' },
  ];
  const walk = await shop.trip({
    allowDeposit: true,
    depositPercent: '20',
    departures: [{ startsAt: '2099-07-10T09:00', capacity: 40 }],
    products: [{ name: 'Ticket', rates, taxRateId: taxes.included, terms: keeping('50') }],
  });
  const world = { shop, walk, taxes, orders: {}, departures: { walk: walk.departures[0] } };
  const parts = [promoCodes, statuses, certificates, enrollments, quotation, fees, extras];
  for (const part of [...parts, seatsAndPools, moves, waitingList, roles]) await part(world);
  const resold = await resellers(world);
  world.orders.pending = await shop.book(walk);
  await site.settle();

  const ids = { orders: idsOf(world.orders), departures: idsOf(world.departures), ...resold };
  await save(site, 'orders', { ids, answers: await answersOf(shop.admin, ids) });
});
