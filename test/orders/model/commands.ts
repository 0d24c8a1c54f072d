// A command makes a wish, and says what it does to the `model` and how to `call` the server for it.
// One with a `preview` is previewed first.

import { buyer, MINUTE } from '../steps.ts';
import { localTime, MINIMUM } from './catalogue.ts';
import { change, MOVE_OVERRIDES, moveAll, retime, sell } from './changes.ts';
import * as money from './money.ts';
import { ordersOn } from './places.ts';
import { isOpen, paidOn, standing } from './prices.ts';
import { Refusal, refuseIf } from './rules.ts';
import * as wishes from './wishes.ts';

const { OVERRIDES, PARTS, SUITS, siblingsOf, someDeparture, someOrder } = wishes;

const someOverrides = (dice) => (dice.oneIn(2) ? OVERRIDES : undefined);

const paxOf = (people) => people.map(({ type }) => ({ type, count: 1 }));

function selling(dice, world, { shop, passIds, giftCode }, departure, wish) {
  const byStaff = wish.pass || !dice.oneIn(3);
  if (byStaff) Object.assign(wish, { override: someOverrides(dice), isConfirmed: dice.oneIn(2) });
  const { people, items, promo: promoCode } = wish;
  const { id: departureId, trip } = departure;
  const input = {
    selection: { tripId: trip.id, departureId, pax: paxOf(people), items, promoCode },
    client: buyer('anna@example.com'),
    participants: people,
    paymentIntention: wish.byDeposit ? 'PAY_DEPOSIT' : 'PAY_IN_FULL',
    passId: passIds[wish.pass],
    giftCertificateCode: wish.byGift ? giftCode : undefined,
    status: wish.isConfirmed ? 'CONFIRMED' : undefined,
    override: wish.override,
    failOnSeatTaken: true,
  };
  return {
    wish: input,
    model: () => sell(world, departure, wish),
    // A preview does not try the certificate.
    preview: wish.byGift && world.gift === 0 ? undefined : ['previewOrder', { input }],
    call: () => (byStaff ? shop.admin : shop.visitor).call('createOrder', { input }),
  };
}

function sale(dice, world, real) {
  const departure = someDeparture(dice, world.departures);
  return selling(dice, world, real, departure, wishes.someSale(dice, departure));
}

/** On a departure that only staff can sell, or nobody. */
function closedSale(dice, world, real) {
  const departure = dice.of(world.departures.filter((it) => !wishes.isOnSale(it)));
  return departure && selling(dice, world, real, departure, wishes.someSale(dice, departure));
}

/** Asks for what an order has had: its departure, its seats, and its code or pass. */
function rivalSale(dice, world, real) {
  const isScarce = ({ promo, freePlaces, lines }) =>
    promo === 'ONCE' || freePlaces > 0 || lines[0].picked.length > 0;
  const order = someOrder(dice, world, isScarce);
  if (!order) return;
  const { departure, promo, pass, lines } = order;
  const seats = lines[0].picked.slice(0, 1).map(({ label }) => label);
  const items = [{ productId: lines[0].product.id, seats }];
  const people = [{ type: 'ADULT', name: 'Anna Berg' }];
  return selling(dice, world, real, departure, { people, items, promo, pass });
}

function partnerSale(dice, world, { partner }) {
  const departure = dice.mostly(world.departures, (it) => wishes.isOnSale(it) && it.at < 24);
  const [{ id: productId, variantId }] = departure.trip.products;
  const people = [{ type: 'ADULT', name: 'Anna Berg' }];
  const sellingPrice = dice.oneIn(3) ? MINIMUM - 1 : MINIMUM * 2;
  const input = { variantId, inventoryId: departure.id, pax: paxOf(people), guests: people };
  return {
    wish: { ...input, sellingPrice },
    model: () =>
      sell(world, departure, { people, items: [{ productId }], sellingPrice, isConfirmed: true }),
    async call() {
      const wish = { input: { ...input, sellingPrice: String(sellingPrice) } };
      const draft = await partner.call('createPartnerBooking', wish, 'bookingId');
      return partner.call('capturePartnerBooking', draft, 'id: bookingId');
    },
  };
}

function partnerMove(dice, world, { partner }) {
  const order = dice.of(world.orders.filter((it) => it.sellingPrice && isOpen(it)));
  if (!order) return;
  const { id: departureId } = dice.mostly(siblingsOf(world, order.departure), wishes.isOnSale);
  const wish = { bookingId: order.id, inventoryId: departureId };
  return {
    wish,
    model() {
      refuseIf(order.departure.hasLeft, 'NOT_ALLOWED_BY_POLICY');
      return change(world, order, { move: { departureId } }, { byBuyer: true });
    },
    async call() {
      const { success, code } = await partner.call(
        'reschedulePartnerBooking',
        wish,
        'success code',
      );
      if (!success) throw new Refusal(code);
    },
  };
}

const AMENDING = ['ON_SALE', 'NOT_DEPARTED', 'CUT_OFF', 'PRODUCT_CHOICES', 'REQUIRED_DETAILS'];

/** The mutations for one part: the name, the arguments, and what each overrides by itself. */
const SHORTCUTS = {
  addTraveller: (orderId, it) => [
    'addParticipant',
    { input: { orderId, ...it.addParticipants[0] } },
  ],
  addLine: (orderId, it) => ['addBooking', { input: { orderId, ...it.addBookings[0] } }],
  removeTraveller: (_, it) => [
    'removeParticipant',
    { id: it.removeParticipantIds[0], fee: it.fee },
  ],
  removeLine: (_, it) => ['removeBooking', { id: it.removeBookingIds[0], fee: it.fee }],
  adjust: (orderId, it) => ['adjustOrder', { input: { orderId, ...it.adjust } }],
  reverse: (orderId, { reverseAdjustmentIds: [adjustmentId] }) => [
    'reverseAdjustment',
    { input: { orderId, adjustmentId } },
  ],
  moveWithinTrip: (id, { move: { departureId } }) => [
    'rescheduleOrder',
    { id, departureId },
    MOVE_OVERRIDES,
  ],
};

function changing(name, partsOf = PARTS[name]) {
  return (dice, world, { shop }) => {
    const orders = world.orders.filter((it) => name !== 'reverse' || standing(it).length > 0);
    const order = someOrder(dice, { orders }, (it) => isOpen(it) && (SUITS[name]?.(it) ?? true));
    if (!order) return;
    const parts = partsOf(dice, order, world);
    const shortcut = dice.oneIn(3) && SHORTCUTS[name]?.(order.id, parts);
    const override = shortcut ? (shortcut[2] ?? AMENDING) : someOverrides(dice);
    const input = { orderId: order.id, ...parts, override };
    const [mutation, args] = shortcut || ['changeOrder', { input }];
    return {
      order,
      wish: input,
      model: () => change(world, order, { ...parts, override }),
      preview: ['previewOrderChange', { input }],
      call: () => shop.admin.call(mutation, args),
    };
  };
}

/** `usual` says which orders it is mostly for. */
const onOrder = (usual, command) => (dice, world, real) => {
  const order = someOrder(dice, world, usual);
  return order && { order, ...command({ dice, world, order, orderId: order.id, ...real }) };
};

const owes = (order) => isOpen(order) && paidOn(order) < order.total;

const someOf = (dice, whole) =>
  Math.max(1, Math.ceil((whole * dice.of([100, 7, 25, 80, 101])) / 100));

function paying({ dice, world, order, shop }) {
  const amount = someOf(dice, order.total - paidOn(order));
  return {
    wish: amount,
    model: () => money.payByHand(world, order, amount),
    call: () => shop.pay(order, String(amount)),
  };
}

const refunding = (lowersPrice) =>
  onOrder(paidOn, ({ dice, world, order, orderId, shop }) => {
    const amount = dice.oneIn(4) ? undefined : someOf(dice, paidOn(order));
    const input = { orderId, amount: amount?.toString(), lowersPrice };
    return {
      wish: input,
      model: () => money.refund(world, order, amount, lowersPrice),
      call: () => shop.admin.call('refundOrder', { input }),
    };
  });

const onDeparture =
  (command) =>
  (dice, world, { shop }) => {
    const departure = dice.mostly(world.departures, (it) => ordersOn(world, it).length > 0);
    const [mutation, input, model] = command(dice, world, departure);
    const wish = { id: departure.id, input };
    return { wish, model, call: () => shop.admin.call(mutation, wish, 'waitingListClosed') };
  };

export const COMMANDS = {
  sale,
  closedSale,
  rivalSale,
  partnerSale,
  partnerMove,
  ...Object.fromEntries(Object.keys(PARTS).map((name) => [name, changing(name)])),
  mix: changing('mix', wishes.someMix),

  pay: onOrder(owes, paying),
  payLate: (dice, world, real) =>
    world.orders.some((it) => it.hasExpired) &&
    onOrder((it) => it.hasExpired, paying)(dice, world, real),
  payOnline: onOrder(owes, ({ dice, order, orderId, shop }) => {
    const wish = { orderId, inFull: dice.oneIn(2) };
    return {
      wish,
      model: () => money.payOnline(order, wish.inFull),
      call: () => shop.admin.call('createPaymentLink', wish, 'url').then(shop.payAt),
    };
  }),
  payByGift: onOrder(owes, ({ world, order, orderId, shop, giftCode: code }) => ({
    model: () => money.spendGift(world, order),
    call: () => shop.admin.call('redeemGiftCertificate', { input: { orderId, code } }),
  })),
  refund: refunding(false),
  refundLoweringPrice: refunding(true),
  invoice: onOrder(
    (it) => it.status === 'PENDING',
    ({ order, orderId, shop }) => ({
      model: () => money.invoice(order),
      call: () => shop.admin.call('issueInvoice', { input: { orderId } }),
    }),
  ),
  cancel: onOrder(isOpen, ({ dice, order, orderId: id, shop }) => {
    const fee = String(someOf(dice, order.total));
    const wish = { id, ...dice.of([{}, { fee }, { fee }, { byPolicy: isOpen(order) }]) };
    return {
      wish,
      model: () => money.cancel(order, wish),
      preview: ['previewCancellation', wish],
      call: () => shop.admin.call('cancelOrder', wish),
    };
  }),
  expire: (_, world, { shop }) => ({
    model: () => money.expire(world),
    call: () => shop.site.advance(31 * MINUTE),
  }),

  callOff: onDeparture((_, world, departure) => [
    'cancelDeparture',
    {},
    () => money.callOff(world, departure),
  ]),
  moveDeparture: onDeparture((dice, world, departure) => {
    const target = dice.of(siblingsOf(world, departure));
    function model() {
      departure.calledOff = true;
      moveAll(world, departure, target);
    }
    return ['moveDeparture', { toDepartureId: target.id }, model];
  }),
  retime: onDeparture((dice, world, departure) => {
    const taken = siblingsOf(world, departure).find((it) => it.at > 0)?.at ?? 11;
    const at = dice.of([8, 10, 11, 13, 32, taken, taken].filter((it) => it !== departure.at));
    return ['rescheduleDeparture', { startsAt: localTime(at) }, () => retime(world, departure, at)];
  }),
};
