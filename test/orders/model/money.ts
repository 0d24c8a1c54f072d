// The model: payments, refunds, cancellations and expiry.

import { ordersOn } from './places.ts';
import { adjust, chargeOf, isOpen, paidOn, settle, standing, sum } from './prices.ts';
import { enforce, Refusal, refuseIf } from './rules.ts';

const owedOn = (order) => Math.max(order.total - paidOn(order), 0);

function receive(order, way, amount) {
  order.payments.push({ way, left: amount });
  settle(order);
}

/** An expired order takes its places again, if it can still travel. */
function revive(world, order) {
  const override = ['CUT_OFF', 'PRODUCT_CHOICES', 'REQUIRED_DETAILS', 'AGES', 'DEPOSIT'];
  order.status = 'PENDING';
  try {
    enforce(world, order, { override });
    order.hasExpired = false;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    order.status = 'CANCELLED';
  }
}

export function payByHand(world, order, amount) {
  refuseIf(amount > owedOn(order), 'INVALID_INPUT');
  if (order.hasExpired) revive(world, order);
  order.holdsForGood = true;
  receive(order, 'hand', amount);
}

export function payOnline(order, inFull) {
  refuseIf(!isOpen(order) || owedOn(order) === 0, 'INVALID_STATUS');
  const deposit = (order.deposit ?? 0) - paidOn(order);
  receive(order, 'online', deposit > 0 && !inFull ? deposit : owedOn(order));
}

export function spendGift(world, order) {
  refuseIf(!isOpen(order), 'INVALID_STATUS');
  refuseIf(world.gift === 0, 'GIFT_CERTIFICATE_INVALID');
  refuseIf(owedOn(order) === 0, 'INVALID_INPUT');
  const amount = Math.min(world.gift, owedOn(order));
  world.gift -= amount;
  receive(order, 'gift', amount);
}

/** From the newest payment first. Returns the parts. */
function giveBack(world, order, amount, ways = ['hand', 'online', 'gift']) {
  const parts = [];
  for (const payment of order.payments.toReversed().filter(({ way }) => ways.includes(way))) {
    const part = Math.min(amount - sum(parts), payment.left);
    payment.left -= part;
    order.refunded += part;
    if (payment.way === 'gift') world.gift += part;
    parts.push(part);
  }
  return parts;
}

/** What is overpaid. Failing that, all but a kept fee, unless a refund has settled the order. */
function unnamedRefund(order) {
  const overpaid = paidOn(order) - chargeOf(order);
  if (overpaid > 0) return overpaid;
  if (!isOpen(order) || (overpaid === 0 && order.refunded > 0)) return 0;
  return paidOn(order) - sum(standing(order), ({ kind, amount }) => (kind === 'FEE' ? amount : 0));
}

export function refund(world, order, named, lowersPrice) {
  const amount = named ?? unnamedRefund(order);
  refuseIf(amount <= 0 || amount > paidOn(order), 'INVALID_INPUT');
  const lowers = lowersPrice && (named || paidOn(order) <= chargeOf(order));
  const parts = giveBack(world, order, amount);
  if (isOpen(order) && lowers) {
    for (const part of parts) adjust(order, 'REFUND', -Math.min(part, order.total));
    settle(order);
  }
  // What a guest gets back of a fee is waived. A partner still owes it.
  if (!isOpen(order) && (lowers || !order.sellingPrice))
    order.fee -= Math.min(amount, Math.max(order.fee - paidOn(order), 0));
}

/** The trips' terms give nothing back. */
function feeByPolicy(order) {
  if (order.status === 'PENDING' || (order.mayDecline && !order.departure.hasLeft)) return 0;
  return order.sellingPrice ? order.total : Math.min(order.total, paidOn(order));
}

export function cancel(order, { fee: named, byPolicy } = {}) {
  const fee = byPolicy ? feeByPolicy(order) : Number(named ?? 0);
  refuseIf(fee > order.total, 'INVALID_INPUT');
  if (order.firstFee) refuseIf(named && fee !== order.firstFee, 'INVALID_STATUS');
  else if (fee > 0) Object.assign(order, { fee, firstFee: fee });
  Object.assign(order, { status: 'CANCELLED', hasExpired: false });
}

/** What was paid by hand stays, as due back. */
export function callOff(world, departure) {
  for (const order of ordersOn(world, departure)) {
    cancel(order);
    giveBack(world, order, paidOn(order), ['online', 'gift']);
  }
  departure.calledOff = true;
}

export function expire(world) {
  for (const order of world.orders) {
    if (order.status !== 'PENDING' || order.holdsForGood) continue;
    Object.assign(order, { status: 'CANCELLED', hasExpired: true });
    giveBack(world, order, paidOn(order), ['gift']);
  }
}

/** Only an order that is not confirmed has anything left to bill by hand. */
export function invoice(order) {
  refuseIf(order.status !== 'PENDING' || order.isBilled, 'INVALID_STATUS');
  order.isBilled = true;
}
