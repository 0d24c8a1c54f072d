// What staff ask for, turned into steps: any mix at once, or one at a time by its own mutation.

import { z } from 'zod';
import type { Order } from '../../platform/database/client.ts';
import { notFound } from '../../platform/errors.ts';
import { decimal, id, line, list, parse } from '../../platform/input.ts';
import { unique } from '../../platform/lists.ts';
import { overrideList } from '../checkout/rules/table.ts';
import type { Context } from '../context/context.ts';
import { notifyInput, silence } from '../events/emit.ts';
import { requireParticipant } from '../orders/update-participant.ts';
import { MAX_PARTICIPANTS } from '../pricing/selection.ts';
import type { Change, Step } from './change-order.ts';
import { changeOrder, desk } from './change-order.ts';
import type { Removal } from './line-steps.ts';
import { addingBooking, bookingToAdd, removing } from './line-steps.ts';
import { moving, orderMove } from './move-step.ts';
import {
  addingParticipant,
  changingPaxType,
  participantToAdd,
  paxTypeChange,
} from './party-steps.ts';
import { choosingPickup, pickupChange } from './pickup-step.ts';
import { adjusting, adjustment, reversing } from './price-steps.ts';
import { changingQuantity, quantityChange } from './quantity-step.ts';

const orderId = id.describe('The order.');
const keptFee = decimal.optional();

export const orderChange = z
  .object({
    orderId,
    paxTypes: list(paxTypeChange, MAX_PARTICIPANTS).default([]).describe('Changes pax types.'),
    addParticipants: list(participantToAdd, MAX_PARTICIPANTS)
      .default([])
      .describe('Adds travellers, at the rates at which the order was booked.'),
    quantities: list(quantityChange).default([]).describe('Changes how many pieces lines have.'),
    addBookings: list(bookingToAdd).default([]).describe('Adds lines: with `move`, after it.'),
    removeParticipantIds: list(id, MAX_PARTICIPANTS).default([]).describe('Removes travellers.'),
    removeBookingIds: list(id).default([]).describe('Removes lines, with those on no other.'),
    fee: keptFee.describe('What the operator keeps of the price of what is removed.'),
    move: orderMove.optional().describe('Moves it, also to another trip.'),
    pickup: pickupChange.optional().describe("Changes its pick-up, at today's price."),
    reverseAdjustmentIds: list(id).default([]).describe('Takes these back. Needs adjustPrices.'),
    adjust: adjustment.optional().describe('Lowers or raises the price. Needs adjustPrices.'),
    reason: line(500).optional().describe('The guest is told it.'),
    override: overrideList.optional(),
    notify: notifyInput,
    expectedTotal: decimal
      .optional()
      .describe('The total that the preview gave. With any other, it fails with PRICE_CHANGED.'),
  })
  .meta({ title: 'OrderChangeInput', about: 'Its parts are applied in the order of its fields.' });

export function changeFrom(wish: z.output<typeof orderChange>): Change {
  const { move, adjust, fee, reason } = wish;
  const named = (name: 'removeParticipantIds' | 'removeBookingIds'): Removal['bookings'] =>
    unique(wish[name]).map((it) => ({ id: it, field: `${name}[${wish[name].indexOf(it)}]` }));
  const removal = {
    participants: named('removeParticipantIds'),
    bookings: named('removeBookingIds'),
    fee,
    reason,
  };
  const removes = fee || wish.removeParticipantIds.length + wish.removeBookingIds.length > 0;
  const additions = wish.addBookings.map((it, at) => addingBooking(it, `addBookings[${at}].`));
  const steps = [
    ...wish.paxTypes.map((it, at) => changingPaxType(it, `paxTypes[${at}].`)),
    ...wish.addParticipants.map((it, at) => addingParticipant(it, `addParticipants[${at}].`)),
    ...wish.quantities.map((it, at) => changingQuantity(it, `quantities[${at}].`)),
    ...(move ? [] : additions),
    ...(removes ? [removing(removal)] : []),
    ...(move ? [moving(move, 'move.'), ...additions] : []),
    ...(wish.pickup ? [choosingPickup(wish.pickup.pickupPlaceId, 'pickup.pickupPlaceId')] : []),
    ...wish.reverseAdjustmentIds.map((it, at) => reversing(it, `reverseAdjustmentIds[${at}]`)),
    ...(adjust ? [adjusting(adjust, 'adjust.')] : []),
  ];
  return { steps, channel: desk(wish.override), eventData: { reason, ...silence(wish.notify) } };
}

export function changeOrderAsAsked(
  ctx: Context,
  input: z.input<typeof orderChange>,
): Promise<Order> {
  const wish = parse(orderChange, input);
  const { expectedTotal } = wish;
  return changeOrder(ctx, wish.orderId, changeFrom(wish), { field: 'orderId', expectedTotal });
}

/** What the mutations for one amendment override by themselves, on record. */
const AMENDMENT_OVERRIDES = [
  'ON_SALE',
  'NOT_DEPARTED',
  'CUT_OFF',
  'PRODUCT_CHOICES',
  'REQUIRED_DETAILS',
] as const;

function amend(
  ctx: Context,
  order: { orderId: string; notify?: boolean | null },
  step: Step,
): Promise<Order> {
  const change = {
    steps: [step],
    channel: desk(AMENDMENT_OVERRIDES),
    eventData: silence(order.notify),
  };
  return changeOrder(ctx, order.orderId, change, { field: 'orderId' });
}

const onOrder = { orderId, notify: notifyInput };

export const addParticipantInput = participantToAdd
  .extend(onOrder)
  .meta({ title: 'AddParticipantInput' });

export function addParticipant(
  ctx: Context,
  input: z.input<typeof addParticipantInput>,
): Promise<Order> {
  const { orderId, notify, ...wish } = parse(addParticipantInput, input);
  return amend(ctx, { orderId, notify }, addingParticipant(wish));
}

export const addBookingInput = bookingToAdd.extend(onOrder).meta({ title: 'AddBookingInput' });

export function addBooking(ctx: Context, input: z.input<typeof addBookingInput>): Promise<Order> {
  const wish = parse(addBookingInput, input);
  return amend(ctx, wish, addingBooking(wish));
}

export interface RemovalArguments {
  id: string;
  fee?: string | null;
  notify?: boolean | null;
}

export async function removeParticipant(ctx: Context, args: RemovalArguments): Promise<Order> {
  const found = await requireParticipant(ctx, args.id);
  const wish = {
    participants: [{ id: found.id, field: 'id' }],
    fee: parse(keptFee, args.fee, 'fee'),
  };
  return amend(ctx, { ...args, orderId: found.orderId }, removing(wish));
}

export async function removeBooking(ctx: Context, args: RemovalArguments): Promise<Order> {
  const where = { id: parse(id, args.id, 'id'), order: { workspaceId: ctx.workspace.id } };
  const found = await ctx.db.booking.findUnique({ where });
  if (!found) throw notFound('id', 'booking');
  const wish = { bookings: [{ id: found.id, field: 'id' }], fee: parse(keptFee, args.fee, 'fee') };
  return amend(ctx, { ...args, orderId: found.orderId }, removing(wish));
}

export const adjustOrderInput = adjustment.extend(onOrder).meta({ title: 'AdjustOrderInput' });

export function adjustOrder(ctx: Context, input: z.input<typeof adjustOrderInput>): Promise<Order> {
  const wish = parse(adjustOrderInput, input);
  return amend(ctx, wish, adjusting(wish));
}

export const reversalInput = z
  .object({ ...onOrder, adjustmentId: id.describe('One of its adjustments.') })
  .meta({ title: 'ReverseAdjustmentInput' });

export function reverseAdjustment(
  ctx: Context,
  input: z.input<typeof reversalInput>,
): Promise<Order> {
  const wish = parse(reversalInput, input);
  return amend(ctx, wish, reversing(wish.adjustmentId, 'adjustmentId'));
}
