// Who is on a booking, with which extras: as it is stored, and as a request would have it.
import { newId } from '../../platform/crypto.ts';
import { groupBy } from '../../platform/lists.ts';
import type { TripView } from '../catalog/trip-view.ts';
import type { OrderSnapshot } from '../orders/order-snapshot.ts';
import type { Listing } from '../partners/catalog.ts';
import { type ExtraItem, extraNamed, isPerPerson } from './extras.ts';
import { contactAndNotesOf, type Guest, merged, type UnitItem } from './guests.ts';
import { reservedOf } from './reservation.ts';

export interface Party {
  guests: Guest[];
  /** Those that are for all of them together. */
  extraItems?: ExtraItem[];
}

/** It tells only of the lines that are among `extras`. */
export function partyOf(order: OrderSnapshot, extras: readonly Listing[] = []): Party {
  const { units } = reservedOf(order).reservation;
  function itemsOf(guestId?: string): ExtraItem[] {
    const lines = order.bookings.filter((it) => !guestId || it.participantIds.includes(guestId));
    return extras
      .filter((it) => isPerPerson(it) === Boolean(guestId))
      .filter(({ variant }) => lines.some(({ variantId }) => variantId === variant.id))
      .map(({ variant }) => ({ extraId: variant.id }));
  }
  const guests = order.participants.map((participant) => ({
    id: participant.id,
    unitId: participant.type,
    uuid: units[participant.id]?.uuid ?? participant.id,
    resellerReference: units[participant.id]?.resellerReference,
    contact: contactAndNotesOf(participant).contact,
    extraItems: itemsOf(participant.id),
  }));
  return { guests, extraItems: itemsOf() };
}

/** An item is the guest with its UUID, or else the next of its type. Guests keep their order. */
export function guestsAfter(present: Guest[], items: UnitItem[]): Guest[] {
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
      extraItems: item.extraItems ?? old?.extraItems,
      questionAnswers: item.questionAnswers,
    };
  });
  const stayers = present.flatMap(({ id }) => guests.find((it) => it.id === id) ?? []);
  return [...stayers, ...guests.filter((it) => !stayers.includes(it))];
}

/** One guest's part in one extra. */
export interface ExtraUse {
  extraId: string;
  guestId: string;
  owner: 'unit' | 'option';
}

export function extraUsesOf({ guests, extraItems: shared = [] }: Party): ExtraUse[] {
  return guests.flatMap(({ id: guestId, extraItems: own = [] }) => [
    ...own.map(({ extraId }): ExtraUse => ({ extraId, guestId, owner: 'unit' })),
    ...shared.map(({ extraId }): ExtraUse => ({ extraId, guestId, owner: 'option' })),
  ]);
}

export const keyOfUse = ({ extraId, guestId, owner }: ExtraUse): string =>
  `${extraId} ${guestId} ${owner}`;

export function isSameParty(a: Party, b: Party): boolean {
  const textOf = (party: Party): string =>
    [
      party.guests.map(({ id, unitId }) => id + unitId),
      extraUsesOf(party).map(keyOfUse).toSorted(),
    ].join();
  return textOf(a) === textOf(b);
}

/** One line for each extra. It must be on sale. */
export function extraLinesFor(
  trip: TripView,
  uses: readonly ExtraUse[],
): (Listing & { guestIds: string[] })[] {
  return [...groupBy(uses, (it) => `${it.owner} ${it.extraId}`).values()].map((alike) => {
    const { extraId, owner } = alike[0] as ExtraUse;
    const field = owner === 'unit' ? 'unitItems.extraItems' : 'extraItems';
    return { ...extraNamed(trip, extraId, owner, field), guestIds: alike.map((it) => it.guestId) };
  });
}
