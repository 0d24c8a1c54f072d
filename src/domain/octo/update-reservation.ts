import type { z } from 'zod';
import { newId } from '../../platform/crypto.ts';
import type { Order } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import { parse } from '../../platform/input.ts';
import { rescheduleByPolicy } from '../changes/move-order.ts';
import { checkRules } from '../checkout/check-rules.ts';
import { planOfOrder } from '../checkout/plan.ts';
import { planSale } from '../checkout/plan-sale.ts';
import { readSale } from '../checkout/read-sale.ts';
import { rewriteOrder } from '../checkout/write-plan.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { withOrder } from '../orders/locks.ts';
import type { OrderRequest } from '../orders/order-input.ts';
import { type OrderSnapshot, snapshotOf } from '../orders/order-snapshot.ts';
import { demandStatus } from '../orders/status.ts';
import { contactAndNotesOf, detailsOf, type Guest, merged, type UnitItem } from './guests.ts';
import { demandUnexpired, requireReservation, reservedOf } from './reservation.ts';
import { channelOf, holdUntil, requestFor, reservationInput, unitsByGuest } from './reserve.ts';

export const reservationChanges = reservationInput.omit({ uuid: true, currency: true }).partial();

type Changes = z.output<typeof reservationChanges>;

export function guestsOf(order: OrderSnapshot): Guest[] {
  const { units } = reservedOf(order).reservation;
  return order.participants.map((participant) => ({
    id: participant.id,
    unitId: participant.type,
    uuid: units[participant.id]?.uuid ?? participant.id,
    resellerReference: units[participant.id]?.resellerReference,
    contact: contactAndNotesOf(participant).contact,
  }));
}

/** An item is the guest with its UUID, or else the next of its type. Guests keep their order. */
function guestsAfter(present: Guest[], items: UnitItem[]): Guest[] {
  const free = present.filter(({ uuid }) => !items.some((it) => it.uuid === uuid));
  const guests = items.map((item) => {
    const named = present.find(({ uuid }) => uuid === item.uuid);
    const old = named ?? free.find(({ unitId }) => unitId === item.unitId);
    if (old && !named) free.splice(free.indexOf(old), 1);
    return {
      id: old?.id ?? newId(),
      unitId: item.unitId,
      uuid: item.uuid ?? old?.uuid,
      resellerReference: item.resellerReference ?? old?.resellerReference,
      contact: merged(old?.contact, item.contact),
    };
  });
  const stayers = present.flatMap(({ id }) => guests.find((it) => it.id === id) ?? []);
  return [...stayers, ...guests.filter((it) => !stayers.includes(it))];
}

/** Sells a hold anew, at today's prices. Its guests keep what staff have added, such as a passport. */
async function reserveAnew(
  tx: Context,
  order: Order,
  request: OrderRequest,
  guests: Guest[],
): Promise<Order> {
  if (order.status !== 'PENDING' || order.paid > 0n)
    throw new WaypostError(
      'INVALID_STATUS',
      'Only an unpaid hold can change its product, option or units. Cancel, and book again.',
    );
  const channel = await channelOf(tx, reservedOf(order).reservation.uuid, guests);
  const stored = await planOfOrder(tx, order);
  const plan = planSale(tx, await readSale(tx, request, channel, { orderId: order.id }), stored);
  await checkRules(tx, plan, channel);
  return rewriteOrder(tx, stored, plan, []);
}

/** On a locked row. */
export async function applyChanges(tx: Context, order: Order, changes: Changes): Promise<Order> {
  demandUnexpired(tx, order);
  demandStatus(order, ['PENDING', 'CONFIRMED'], 'be changed');
  const snapshot = await snapshotOf(tx, order);
  const present = guestsOf(snapshot);
  const stored = contactAndNotesOf(snapshot.participants[0]);
  const guests = changes.unitItems ? guestsAfter(present, changes.unitItems) : guestsOf(snapshot);
  const [lead] = guests;
  if (lead) {
    // The booking's contact is kept on the first guest, and passes on when that one leaves.
    const isNewLead = lead.id !== present[0]?.id;
    const contact = isNewLead ? merged(lead.contact, stored.contact) : lead.contact;
    lead.contact = merged(contact, changes.contact);
  }
  const variantId = snapshot.bookings[0]?.variantId;
  const wish = {
    productId: changes.productId ?? order.tripId ?? '',
    optionId: changes.optionId ?? variantId ?? '',
    availabilityId: changes.availabilityId ?? order.departureId ?? '',
    currency: order.currency,
    notes: changes.notes ?? stored.notes,
  };
  const partyOf = (all: Guest[]): string => all.map(({ id, unitId }) => id + unitId).join();
  const isOther =
    wish.productId !== order.tripId ||
    wish.optionId !== variantId ||
    partyOf(guests) !== partyOf(present);

  let changed = order;
  if (isOther || wish.availabilityId !== order.departureId) {
    const request = await requestFor(tx, wish, guests);
    changed = await (isOther || order.status === 'PENDING'
      ? reserveAnew(tx, order, request, guests)
      : rescheduleByPolicy(tx, order.id, wish.availabilityId));
  }
  for (const { id, contact } of guests) {
    const data = detailsOf(contact, id === lead?.id ? wish.notes : undefined);
    await tx.db.participant.update({ where: { id }, data });
  }
  const fields = Object.entries(changes).flatMap(([field, it]) => (it === undefined ? [] : field));
  await emit(tx, 'ORDER_UPDATED', { orderId: order.id, change: 'reservation.updated', fields });
  const resale = reservedOf(changed);
  const { expirationMinutes: minutes } = changes;
  const startsAt = changed.startsAt as Date;
  const end = order.expiresAt && (minutes ? holdUntil(tx, startsAt, minutes) : order.expiresAt);
  return tx.db.order.update({
    where: { id: order.id },
    data: {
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
