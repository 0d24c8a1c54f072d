// What is written on one ticket, be it a page, a PDF or a pass.

import { paxTypeNames } from '../../domain/catalog/pax-type-names.ts';
import { isPickupLine } from '../../domain/checkout/plan-pickup.ts';
import type { Context } from '../../domain/context/context.ts';
import { itemInWords, itemsOfGuest } from '../../domain/orders/items-of-guest.ts';
import type { Voucher } from '../../domain/partners/voucher.ts';
import type { Ticket } from '../../domain/tickets/tickets.ts';
import { type Fact, facts, tripFacts } from '../../messaging/templates/order-facts.ts';
import type { Words } from '../../platform/languages/words.ts';
import { wordsOf } from '../../platform/languages/words.ts';
import { writeList } from '../../platform/languages/write.ts';
import type { Symbology } from './barcode.ts';

export interface TicketFace extends Ticket {
  voucher: Voucher;
  words: Words<'tickets'>;
  language: string;
  holder: string;
  /** What this guest has booked. */
  details: Fact[];
  /** None for a ticket that is only text. */
  symbology?: Symbology;
}

export function outingFacts(words: Words<'tickets'>, { order }: Voucher): Fact[] {
  const shown = [
    words.trip,
    words.departure,
    words.ends,
    words.meetingPoint,
    words.pickup,
    words.whereToWait,
    words.pickupTime,
    words.seats,
  ];
  return [
    ...tripFacts(words, order).filter(({ label }) => shown.includes(label)),
    { label: words.orderCode, value: order.code },
  ];
}

export function contactLine({ words, voucher: { issuer } }: TicketFace): string {
  return [issuer.email, issuer.phone].filter(Boolean).join(' · ') || words.askSeller(issuer.name);
}

export async function facesOf(ctx: Context, voucher: Voucher): Promise<TicketFace[]> {
  const words = wordsOf(ctx, 'tickets');
  const typeName = await paxTypeNames(ctx);
  return voucher.tickets.map((ticket, index) => {
    const { id, name, type } = ticket.participant;
    const lines = voucher.order.bookings
      .filter((it) => !isPickupLine(it))
      .map((it) => (it.participantIds.length > 0 ? it : { ...it, participantIds: [id] }));
    const included = itemsOfGuest(lines, id).map(itemInWords);
    const symbology = ticket.type === 'BARCODE' ? 'code128' : 'qrcode';
    return {
      ...ticket,
      voucher,
      words,
      language: words.language,
      holder: name ?? `${words.guest} ${index + 1}`,
      details: facts([
        [words.admits, typeName(type)],
        [words.included, writeList(words, included)],
      ]),
      symbology: ticket.type === 'TEXT' ? undefined : symbology,
    };
  });
}
