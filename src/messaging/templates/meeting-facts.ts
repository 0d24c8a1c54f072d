// Where a party should be: at its own pick-up, or else at the meeting point.

import type { Pickup } from '../../domain/catalog/pickups/stops.ts';
import { pickupOf } from '../../domain/catalog/pickups/stops.ts';
import type { OrderSnapshot } from '../../domain/orders/order-snapshot.ts';
import type { Words } from '../../platform/languages/words.ts';
import { writeDeparture, writeTime } from '../../platform/languages/write.ts';

export function writePlace({ name, address }: Pickup): string {
  return `${name}, ${address}`;
}

/** The rows for `facts`. Whoever must be fetched is never sent to the meeting point. */
export function meetingRows(
  words: Words,
  order: OrderSnapshot,
): [label: string, value: string | null][] {
  const pickup = pickupOf(order);
  if (!pickup)
    return [
      order.needsPickup
        ? [words.pickup, words.pickupNotChosen]
        : [words.meetingPoint, order.meetingPoint],
    ];
  return [
    [words.pickup, writePlace(pickup)],
    [words.whereToWait, pickup.description],
    [words.pickupTime, writeDeparture(words, pickup.at, order.timeZone)],
  ];
}

/** On one line, for a template that was written with a meeting point in mind. */
export function writeMeeting(words: Words, order: OrderSnapshot): string | null {
  const pickup = pickupOf(order);
  if (!pickup) return order.needsPickup ? words.pickupNotChosen : order.meetingPoint;
  return `${writePlace(pickup)} (${words.pickupTime}: ${writeTime(words, pickup.at, order.timeZone)})`;
}
