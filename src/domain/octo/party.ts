// Who is on a booking, with which extras: as it is stored, and as a request would have it.

import { newId } from '../../platform/crypto.ts';
import { groupBy } from '../../platform/lists.ts';
import type { TripView } from '../catalog/trip-view.ts';
import type { OrderSnapshot } from '../orders/order-snapshot.ts';
import type { Listing } from '../partners/catalog.ts';
import { quantityOf } from '../pricing/party.ts';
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
      .flatMap(({ variant }) => {
        const own = lines.filter(({ variantId }) => variantId === variant.id);
        const pieces = guestId ? 0 : own.reduce((count, it) => count + (it.quantity ?? 0), 0);
        return Array<ExtraItem>(pieces || Math.min(own.length, 1)).fill({ extraId: variant.id });
      });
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
  /** How many the whole party has of it. */
  quantity: number;
}

export function extraUsesOf({ guests, extraItems: shared = [] }: Party): ExtraUse[] {
  const counted = [...groupBy(shared, (it) => it.extraId)];
  return guests.flatMap(({ id: guestId, extraItems: own = [] }) => [
    ...own.map(({ extraId }): ExtraUse => ({ extraId, guestId, owner: 'unit', quantity: 1 })),
    ...counted.map(
      ([extraId, { length }]): ExtraUse => ({
        extraId,
        guestId,
        owner: 'option',
        quantity: length,
      }),
    ),
  ]);
}

export const keyOfUse = ({ extraId, guestId, owner }: ExtraUse): string =>
  `${extraId} ${guestId} ${owner}`;

export function isSameParty(a: Party, b: Party): boolean {
  const textOf = (party: Party): string =>
    [
      party.guests.map(({ id, unitId }) => id + unitId),
      extraUsesOf(party)
        .map((it) => `${keyOfUse(it)} ${it.quantity}`)
        .toSorted(),
    ].join();
  return textOf(a) === textOf(b);
}

/** One line for each extra. It must be on sale. */
export function extraLinesFor(
  trip: TripView,
  uses: readonly ExtraUse[],
): (Listing & { guestIds: string[]; quantity?: number })[] {
  return [...groupBy(uses, (it) => `${it.owner} ${it.extraId}`).values()].map((alike) => {
    const { extraId, owner, quantity: count } = alike[0] as ExtraUse;
    const field = owner === 'unit' ? 'unitItems.extraItems' : 'extraItems';
    const extra = extraNamed(trip, extraId, owner, field);
    const quantity = quantityOf(trip, extra.product, count, field) ?? undefined;
    return { ...extra, quantity, guestIds: alike.map((it) => it.guestId) };
  });
}
