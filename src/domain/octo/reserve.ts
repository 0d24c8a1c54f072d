import { z } from 'zod';
import { after, MINUTE } from '../../platform/clock.ts';
import { newId, sha256 } from '../../platform/crypto.ts';
import type { Order } from '../../platform/database/client.ts';
import { blankable, currency, integer, line, parse, text } from '../../platform/input.ts';
import { placeOrder } from '../checkout/place-order.ts';
import type { SalesChannel } from '../checkout/sales-channel.ts';
import { type Contact, KEY_DOMAIN } from '../clients/client-input.ts';
import type { Context } from '../context/context.ts';
import type { AnswerChange } from '../orders/answers.ts';
import { onlyOnce } from '../orders/idempotency.ts';
import type { OrderRequest, ParticipantDetails } from '../orders/order-input.ts';
import { contactOfPartner } from '../partners/partners.ts';
import { paxOf } from '../pricing/selection.ts';
import { extraItems } from './extras.ts';
import type { UnitItem } from './guests.ts';
import {
  answerChangesIn,
  contactInput,
  detailsOf,
  type Guest,
  languageIn,
  merged,
  questionAnswers,
  unitItems,
  uuid,
} from './guests.ts';
import {
  ownPricesOf,
  requireOption,
  requireReservableTrip,
  requireSlot,
  resellerOf,
  unitNamed,
  unitsOf,
} from './offering.ts';
import { extraLinesFor, extraUsesOf, type Party } from './party.ts';
import { contactWithRemarks, pickupInput, placeAskedFor } from './pickups.ts';
import { keyOf, type ReservedResale } from './reservation.ts';

const LONGEST_HOLD_MINUTES = 24 * 60;

export const reservationInput = z.object({
  uuid: uuid.optional(),
  productId: line(),
  optionId: line(),
  availabilityId: line(),
  unitItems: unitItems.optional(),
  expirationMinutes: integer(1).optional(),
  notes: text().optional(),
  resellerReference: blankable(line()),
  contact: contactInput.optional(),
  currency: blankable(currency),
  extraItems: extraItems.optional(),
  questionAnswers: questionAnswers.optional(),
  ...pickupInput.shape,
});

export type Wish = Pick<
  z.output<typeof reservationInput>,
  'productId' | 'optionId' | 'availabilityId' | 'currency' | 'notes'
> & { pickupPlaceId?: string };

/** A hold that is asked for too long is shortened, and never outlasts the departure. */
export function holdUntil(
  { clock, workspace }: Context,
  startsAt: Date,
  minutes = workspace.holdMinutes,
): Date {
  const end = after(clock.now(), Math.min(minutes, LONGEST_HOLD_MINUTES) * MINUTE);
  return end < startsAt ? end : startsAt;
}

/** The reseller is the client: it owes the price, and it alone writes to its guests. */
async function clientOf(ctx: Context): Promise<Contact> {
  const partner = await resellerOf(ctx);
  if (partner) return contactOfPartner(partner);
  const { id, name } = await ctx.db.apiKey.findUniqueOrThrow({ where: { id: ctx.actor.id ?? '' } });
  return { firstName: name, lastName: '(API key)', email: id + KEY_DOMAIN };
}

export async function requestFor(ctx: Context, wish: Wish, party: Party): Promise<OrderRequest> {
  const { guests } = party;
  const listing = await requireOption(ctx, wish);
  const { trip, product, variant } = listing;
  const departure = await requireSlot(ctx, listing, wish.availabilityId);
  const units = await unitsOf(ctx, listing);
  const participants = guests.map(({ id, unitId, contact }, at) => ({
    id,
    type: unitNamed(units, unitId).code,
    ...detailsOf(contact, at === 0 ? wish.notes : undefined),
  }));
  const extras = extraLinesFor(trip, extraUsesOf(party)).map((extra) => ({
    productId: extra.product.id,
    variantId: extra.variant.id,
    quantity: extra.quantity,
    participantIndexes: extra.guestIds.map((id) => guests.findIndex((it) => it.id === id)),
  }));
  return {
    selection: {
      tripId: trip.id,
      departureId: departure.id,
      pax: paxOf(participants),
      items: [{ productId: product.id, variantId: variant.id }, ...extras],
      duration: trip.durations[0],
      currency: wish.currency,
      pickupPlaceId: wish.pickupPlaceId,
    },
    client: await clientOf(ctx),
    participants: participants as ParticipantDetails[],
    paymentIntention: 'PAY_IN_FULL',
  };
}

export function unitsByGuest(guests: Guest[]): ReservedResale['reservation']['units'] {
  return Object.fromEntries(
    guests.map(({ id, uuid, resellerReference }) => [id, { uuid, resellerReference }]),
  );
}

/** The booking's answers are those of its first guest. */
export function answersFrom(
  booking: Pick<UnitItem, 'questionAnswers'>,
  guests: Guest[],
  at: number,
): AnswerChange[] {
  return [
    ...answerChangesIn(at === 0 ? booking.questionAnswers : []),
    ...answerChangesIn(guests[at]?.questionAnswers),
  ];
}

/** Details that the trip requires come with the confirmation. */
export async function channelOf(
  ctx: Context,
  reservationUuid: string,
  guests: Guest[],
): Promise<SalesChannel> {
  return {
    status: 'PENDING',
    priceList: await ownPricesOf(ctx),
    waives: ['REQUIRED_DETAILS', 'PICKUP_CHOSEN'],
    columns: { resale: { reservation: { uuid: reservationUuid, units: unitsByGuest(guests) } } },
  };
}

/** Holds places and price. A repeat with the same UUID and input returns the first. */
export function reserve(ctx: Context, input: unknown): Promise<Order> {
  const wish = parse(reservationInput, input);
  const reservationUuid = wish.uuid ?? newId();
  const idempotency = {
    idempotencyKey: keyOf(ctx, reservationUuid),
    inputHash: sha256(JSON.stringify(wish)),
  };
  const guests = (wish.unitItems ?? []).map((item, at) => ({
    ...item,
    id: newId(),
    contact: merged(merged({}, item.contact), at === 0 ? contactWithRemarks(wish) : undefined),
  }));
  return onlyOnce(ctx, idempotency, async () => {
    const pickupPlaceId = placeAskedFor(await requireReservableTrip(ctx, wish.productId), wish);
    const party = { guests, extraItems: wish.extraItems };
    const request = await requestFor(ctx, { ...wish, pickupPlaceId }, party);
    for (const [at, participant] of (request.participants ?? []).entries())
      participant.inputFields = answersFrom(wish, guests, at).flatMap(({ id, value }) =>
        value ? { id, value } : [],
      );
    const channel = await channelOf(ctx, reservationUuid, guests);
    return placeOrder(ctx, request, {
      ...channel,
      holdMinutes: Math.min(
        wish.expirationMinutes ?? ctx.workspace.holdMinutes,
        LONGEST_HOLD_MINUTES,
      ),
      columns: {
        ...channel.columns,
        ...idempotency,
        language: languageIn(guests),
        customerReference: wish.resellerReference ?? null,
      },
    });
  });
}
