import type { z } from 'zod';
import type { Order, Participant } from '../../platform/database/client.ts';
import { invalid, WaypostError } from '../../platform/errors.ts';
import { parse } from '../../platform/input.ts';
import { byId } from '../../platform/lists.ts';
import { pickupOf, stopsOnOffer } from '../catalog/pickups/stops.ts';
import { requireTrip } from '../catalog/trip-view.ts';
import { choosePickup } from '../changes/choose-pickup.ts';
import { rescheduleByPolicy } from '../changes/move-order.ts';
import { checkRules } from '../checkout/check-rules.ts';
import { planOfOrder } from '../checkout/plan.ts';
import { planSale } from '../checkout/plan-sale.ts';
import { readSale } from '../checkout/read-sale.ts';
import { rewriteOrder } from '../checkout/write-plan.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { answersAfter } from '../orders/answers.ts';
import { withOrder } from '../orders/locks.ts';
import { snapshotOf } from '../orders/order-snapshot.ts';
import { demandStatus } from '../orders/status.ts';
import { changeParty } from './change-party.ts';
import { allExtrasOf, extrasOf, mainLineOf } from './extras.ts';
import type { Guest } from './guests.ts';
import { contactAndNotesOf, detailsOf, languageIn, merged } from './guests.ts';
import { requireOption, requireReservableTrip, requireSlot } from './offering.ts';
import { guestsAfter, isSameParty, type Party, partyOf } from './party.ts';
import { contactWithRemarks, placeAskedFor } from './pickups.ts';
import { demandUnexpired, requireReservation, reservedOf } from './reservation.ts';
import {
  answersFrom,
  channelOf,
  holdUntil,
  requestFor,
  reservationInput,
  unitsByGuest,
  type Wish,
} from './reserve.ts';

export const reservationChanges = reservationInput.omit({ uuid: true }).partial();

type Changes = z.output<typeof reservationChanges>;

/** Sells a hold anew, at today's prices. Its guests keep what staff have added, such as a passport. */
async function reserveAnew(tx: Context, order: Order, wish: Wish, party: Party): Promise<Order> {
  const request = await requestFor(tx, wish, party);
  if (order.status !== 'PENDING' || order.paid > 0n) {
    const what =
      order.status === 'PENDING'
        ? 'A hold that has a payment cannot change what it is for.'
        : 'A confirmed booking cannot change its product or option.';
    throw new WaypostError('INVALID_STATUS', `${what} Cancel, and book again.`);
  }
  const channel = await channelOf(tx, reservedOf(order).reservation.uuid, party.guests);
  const stored = await planOfOrder(tx, order);
  const plan = planSale(tx, await readSale(tx, request, channel, { orderId: order.id }), stored);
  // Stored answers may be to another option's questions. New ones are checked as they are stored.
  await checkRules(tx, plan, { ...channel, waives: [...(channel.waives ?? []), 'ANSWERS'] });
  return rewriteOrder(tx, stored, plan, []);
}

/** A party that grows moves first, and any other last: so it needs no room that it will not use. */
async function amend(
  tx: Context,
  order: Order,
  wish: Wish,
  present: Party,
  party: Party,
): Promise<Order> {
  async function move(it: Order): Promise<Order> {
    if (wish.availabilityId === it.departureId) return it;
    const target = await requireSlot(tx, await requireOption(tx, wish), wish.availabilityId);
    return rescheduleByPolicy(tx, it.id, target.id);
  }
  if (isSameParty(present, party)) return move(order);
  return party.guests.length > present.guests.length
    ? changeParty(tx, await move(order), party)
    : move(await changeParty(tx, order, party));
}

/** The booking's contact is kept on the first guest, and passes on when that one leaves. */
function partyAfter(present: Party, changes: Changes): Party {
  const { unitItems, extraItems = present.extraItems } = changes;
  const [first] = present.guests;
  const [lead, ...others] = unitItems ? guestsAfter(present.guests, unitItems) : present.guests;
  if (!lead) return { guests: [], extraItems };
  const contact = lead.id === first?.id ? lead.contact : merged(lead.contact, first?.contact);
  return {
    guests: [{ ...lead, contact: merged(contact, contactWithRemarks(changes)) }, ...others],
    extraItems,
  };
}

async function storeAnswers(
  tx: Context,
  order: Order,
  changes: Changes,
  guests: Guest[],
): Promise<void> {
  const given = guests
    .map(({ id }, at) => ({ id, answers: answersFrom(changes, guests, at) }))
    .filter(({ answers }) => answers.length > 0);
  if (given.length === 0) return;
  const snapshot = await snapshotOf(tx, order);
  const known = byId(snapshot.participants);
  for (const { id, answers } of given) {
    const inputFields = answersAfter(snapshot, known.get(id) as Participant, answers);
    await tx.db.participant.update({ where: { id }, data: { inputFields } });
  }
}

/** On a locked row. */
export async function applyChanges(tx: Context, order: Order, changes: Changes): Promise<Order> {
  demandUnexpired(tx, order);
  demandStatus(order, ['PENDING', 'CONFIRMED'], 'be changed');
  if ((changes.currency ?? order.currency) !== order.currency)
    throw invalid('currency', `cannot change from ${order.currency}. Cancel, and book again.`);
  const snapshot = await snapshotOf(tx, order);
  const variantId = mainLineOf(snapshot)?.variantId;
  const wish = {
    productId: changes.productId ?? order.tripId ?? '',
    optionId: changes.optionId ?? variantId ?? '',
    availabilityId: changes.availabilityId ?? order.departureId ?? '',
    currency: order.currency,
    notes: changes.notes ?? contactAndNotesOf(snapshot.participants[0]).notes,
  };
  const isHold = order.status === 'PENDING';
  const isSameTrip = wish.productId === order.tripId;
  // A hold that is sold anew takes along only the extras that can still be had.
  const trip = await requireTrip(tx, order.tripId ?? '');
  const present = partyOf(snapshot, isSameTrip ? (isHold ? extrasOf : allExtrasOf)(trip) : []);
  const party = partyAfter(present, changes);
  const { guests } = party;

  const isOther = !isSameTrip || wish.optionId !== variantId;
  const isAmended = wish.availabilityId !== order.departureId || !isSameParty(present, party);
  const isSoldAnew = isOther || (isHold && isAmended);
  const sold = isSameTrip ? trip : await requireReservableTrip(tx, wish.productId);
  const kept = pickupOf(order)?.id;
  const stays = !isSoldAnew || stopsOnOffer(sold).some(({ id }) => id === kept);
  const pickupPlaceId = placeAskedFor(sold, changes, stays ? kept : undefined);
  const amended = await (isSoldAnew
    ? reserveAnew(tx, order, { ...wish, pickupPlaceId }, party)
    : amend(tx, order, wish, present, party));
  const changed =
    pickupOf(amended)?.id === pickupPlaceId
      ? amended
      : await choosePickup(tx, order.id, pickupPlaceId, { field: 'pickupPointId' });
  await storeAnswers(tx, changed, changes, guests);
  for (const [at, { id, contact }] of guests.entries()) {
    const data = detailsOf(contact, at === 0 ? wish.notes : undefined);
    await tx.db.participant.update({ where: { id }, data });
  }
  const fields = Object.entries(changes).flatMap(([field, it]) => (it === undefined ? [] : field));
  await emit(tx, 'ORDER_UPDATED', {
    orderId: order.id,
    change: 'reservation.updated',
    fields,
    ...(isSoldAnew && { fromDepartureId: order.departureId }),
  });
  const resale = reservedOf(changed);
  const { expirationMinutes: minutes } = changes;
  const startsAt = changed.startsAt as Date;
  const end = order.expiresAt && (minutes ? holdUntil(tx, startsAt, minutes) : order.expiresAt);
  return tx.db.order.update({
    where: { id: order.id },
    data: {
      language: languageIn(guests) ?? undefined,
      customerReference: changes.resellerReference,
      expiresAt: end && end > startsAt ? startsAt : end,
      resale: {
        retail: resale.retail,
        reservation: { ...resale.reservation, units: unitsByGuest(guests) },
      },
    },
  });
}

/** All of the changes, or none. */
export async function updateReservation(
  ctx: Context,
  uuid: string,
  input: unknown,
): Promise<Order> {
  const { id } = await requireReservation(ctx, uuid);
  const changes = parse(reservationChanges, input);
  return withOrder(ctx, id, (tx, order) => applyChanges(tx, order, changes));
}

/** The minutes count from now. */
export async function extendReservation(
  ctx: Context,
  uuid: string,
  input: unknown,
): Promise<Order> {
  const { id } = await requireReservation(ctx, uuid);
  const { expirationMinutes = ctx.workspace.holdMinutes } = parse(
    reservationChanges.pick({ expirationMinutes: true }),
    input,
  );
  return withOrder(ctx, id, (tx, order) => {
    demandUnexpired(tx, order);
    demandStatus(order, ['PENDING'], 'be extended');
    return applyChanges(tx, order, { expirationMinutes });
  });
}
