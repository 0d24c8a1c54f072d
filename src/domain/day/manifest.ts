// Who is on a departure, and what its crew must know of them. It holds no price, email address or
// passport for anyone, so only its notes differ by who reads it.

import type { Note, OrderStatus, Participant } from '../../platform/database/client.ts';
import { staffOf } from '../../platform/languages/reader.ts';
import { wordsOf } from '../../platform/languages/words.ts';
import { groupBy } from '../../platform/lists.ts';
import { type Money, sum } from '../../platform/money.ts';
import { type DepartureView, requireDeparture } from '../catalog/find-departures.ts';
import type { Pickup } from '../catalog/pickups/stops.ts';
import { lacksPickup, pickupOf } from '../catalog/pickups/stops.ts';
import { termsOf } from '../catalog/variant-terms.ts';
import type { Context } from '../context/context.ts';
import { notesOnClient, notesOnDeparture, notesOnOrder } from '../notes/find-notes.ts';
import { contactAndNotesOf } from '../octo/guests.ts';
import { answersOf, missingAnswersOf } from '../orders/answers.ts';
import { shownText } from '../orders/hidden-emails.ts';
import { itemsOfGuest } from '../orders/items-of-guest.ts';
import type { OrderSnapshot } from '../orders/order-snapshot.ts';
import { isOnAccount, isReservation, owedByGuest } from '../orders/status.ts';
import { waiverStandingOf } from '../orders/waivers.ts';
import { partnerById } from '../partners/partners.ts';
import { partiesOn, productsOf } from './parties.ts';
import type { PickupList } from './pickup-list.ts';
import { pickupListOf } from './pickup-list.ts';
import type { Tally } from './tally.ts';

export interface ManifestGuest
  extends Pick<Participant, 'name' | 'phone' | 'admittedAt' | 'noShowAt'> {
  participantId: string;
  paxType: string;
  products: string[];
  /** The same, to be counted. */
  items: Count[];
  needsWaiver: boolean;
  seats: string[];
  answers: { question: string; value: string }[];
  /** The required questions that they have not answered. */
  missingAnswers: string[];
  /** What their reseller wrote of them, or of the booking. */
  remarks: string[];
}

export interface ManifestParty {
  orderId: string;
  code: string;
  status: OrderStatus;
  name: string;
  phone: string | null;
  reseller: string | null;
  balanceDue: Money | null;
  pickup?: Pickup & { at: Date };
  /** It must be fetched, and has not said where. */
  lacksPickup: boolean;
  guests: ManifestGuest[];
  notes: Note[];
}

export interface Count {
  name: string;
  count: number;
}

export interface ManifestTotals extends Tally {
  parties: number;
  waiversMissing: number;
  paxTypes: Count[];
  products: Count[];
}

export interface Manifest extends PickupList {
  departure: DepartureView;
  notes: Note[];
  parties: ManifestParty[];
  totals: ManifestTotals;
}

/** It holds its places, and is not confirmed. */
export const isHeld = ({ status }: ManifestParty): boolean => status === 'PENDING';

async function guestOf(
  ctx: Context,
  order: OrderSnapshot,
  participant: Participant,
): Promise<ManifestGuest> {
  const { id, name, phone, type, admittedAt, noShowAt } = participant;
  const asked = order.bookings.flatMap((booking) => termsOf(booking).inputFields);
  const { contact, notes } = contactAndNotesOf(isReservation(order) ? participant : undefined);
  return {
    participantId: id,
    name,
    phone,
    paxType: type,
    admittedAt,
    noShowAt,
    products: productsOf(order, participant),
    items: itemsOfGuest(order.bookings, id),
    needsWaiver: (await waiverStandingOf(ctx, order, participant)).needsWaiver,
    seats: order.bookings.flatMap(({ seats, seatedIds }) =>
      seats.filter((_, at) => seatedIds[at] === id),
    ),
    answers: answersOf(participant).flatMap(({ id: fieldId, value }) => {
      const field = asked.find((it) => it.id === fieldId);
      return field ? { question: field.name, value: shownText(ctx, value) } : [];
    }),
    missingAnswers: missingAnswersOf(order, participant).map((it) => it.name),
    remarks: [
      notes,
      contact.notes,
      contact.pickupHotelRoom &&
        `${wordsOf(staffOf(ctx.workspace), 'manifest').room} ${contact.pickupHotelRoom}`,
      contact.pickupNotes,
    ].flatMap((it) => (it ? shownText(ctx, it) : [])),
  };
}

/** The client of a resold order is the reseller, whose phone and notes are not its guests'. */
async function partyOf(ctx: Context, order: OrderSnapshot): Promise<ManifestParty> {
  const { id, code, status, contact, partnerId, participants } = order;
  const isResold = isOnAccount(order);
  const [partner, onClient, onOrder] = await Promise.all([
    partnerId ? partnerById(ctx, partnerId) : null,
    isResold ? [] : notesOnClient(ctx, order.clientId),
    notesOnOrder(ctx, id),
  ]);
  const buyer = `${contact.firstName} ${contact.lastName}`;
  const lead = (detail: 'name' | 'phone'): string | null =>
    participants.find((it) => it[detail])?.[detail] ?? null;
  return {
    orderId: id,
    code,
    status,
    name: (isResold && lead('name')) || buyer,
    phone: (!isResold && contact.phone) || lead('phone'),
    reseller: isResold ? (partner?.name ?? contact.firstName) : null,
    balanceDue: owedByGuest(order),
    pickup: pickupOf(order),
    lacksPickup: lacksPickup(order),
    guests: await Promise.all(participants.map((it) => guestOf(ctx, order, it))),
    notes: [...onClient, ...onOrder],
  };
}

function countsOf(items: Count[]): Count[] {
  return [...groupBy(items, ({ name }) => name)]
    .map(([name, alike]) => ({ name, count: alike.reduce((total, it) => total + it.count, 0) }))
    .sort((a, b) => b.count - a.count);
}

/** From the rows themselves, so that a sale made meanwhile cannot set them apart. */
function totalsOf(all: ManifestParty[]): ManifestTotals {
  const parties = all.filter((it) => !isHeld(it));
  const guests = parties.flatMap((it) => it.guests);
  const balances = groupBy(
    parties.flatMap((it) => it.balanceDue ?? []),
    (it) => it.currency,
  );
  return {
    parties: parties.length,
    booked: guests.length,
    waiversMissing: guests.filter((it) => it.needsWaiver).length,
    held: all.filter(isHeld).flatMap((it) => it.guests).length,
    checkedIn: guests.filter((it) => it.admittedAt).length,
    noShows: guests.filter((it) => it.noShowAt).length,
    owed: [...balances.keys()].sort().map((currency) => ({
      minor: sum((balances.get(currency) ?? []).map((it) => it.minor)),
      currency,
    })),
    paxTypes: countsOf(guests.map((it) => ({ name: it.paxType, count: 1 }))),
    products: countsOf(guests.flatMap((it) => it.items)),
  };
}

/** Booked parties by name, and then those that are only held. */
export async function manifestOf(ctx: Context, departureId: string): Promise<Manifest> {
  const departure = await requireDeparture(ctx, departureId, 'departureId');
  const orders = await partiesOn(ctx, departure.id);
  const parties = await Promise.all(orders.map((order) => partyOf(ctx, order)));
  const { compare } = new Intl.Collator(ctx.workspace.language);
  parties.sort((a, b) => Number(isHeld(a)) - Number(isHeld(b)) || compare(a.name, b.name));
  const notes = await notesOnDeparture(ctx, departure.id);
  return {
    departure,
    notes,
    parties,
    totals: totalsOf(parties),
    ...pickupListOf(departure.trip, parties),
  };
}
