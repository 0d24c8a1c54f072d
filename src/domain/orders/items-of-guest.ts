import type { Booking } from '../../platform/database/client.ts';
import { fullNameOf } from '../catalog/products.ts';

export interface GuestItem {
  name: string;
  count: number;
}

/** What a traveller has booked. Pieces stand with the first who is on their line, to count once. */
export function itemsOfGuest(bookings: readonly Booking[], participantId: string): GuestItem[] {
  return bookings
    .filter(({ participantIds: ids, quantity }) =>
      quantity ? ids[0] === participantId : ids.includes(participantId),
    )
    .map((it) => ({ name: fullNameOf(it.productName, it.variantName), count: it.quantity ?? 1 }));
}

export function itemInWords({ name, count }: GuestItem): string {
  return count > 1 ? `${count} × ${name}` : name;
}
