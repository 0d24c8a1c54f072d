// From a booking's rows to the plan of a sale, through the import's channel.

import { dayIn } from '../../../platform/calendar.ts';
import type { Column } from '../../../platform/csv/columns.ts';
import type { Note, Order, OrderStatus, Partner } from '../../../platform/database/client.ts';
import { convert } from '../../../platform/input.ts';
import { unique } from '../../../platform/lists.ts';
import type { DepartureView } from '../../catalog/find-departures.ts';
import { stopsOnOffer } from '../../catalog/pickups/stops.ts';
import { travellersIn } from '../../checkout/plan.ts';
import { withAgreedFares } from '../../checkout/plan-agreed-fares.ts';
import type { SalePlan } from '../../checkout/plan-sale.ts';
import { planSale } from '../../checkout/plan-sale.ts';
import { IMPORT } from '../../checkout/sales-channel.ts';
import { orderCodeFrom } from '../../orders/order-code.ts';
import type { OrderRequest } from '../../orders/order-input.ts';
import { contactOfPartner } from '../../partners/partners.ts';
import { placeTakers } from '../../pricing/party.ts';
import { rateCriteriaOf } from '../../pricing/price.ts';
import type { Selection } from '../../pricing/selection.ts';
import { nameKey } from '../names.ts';
import type { FileOuting } from './catalogue.ts';
import { KEY, NOTE, ORDER } from './columns.ts';
import { MONEY } from './money-columns.ts';
import type { PaxWords } from './pax-words.ts';
import { asTraveller, readBuyer, readLanguage, readReferences } from './read-buyer.ts';
import type { FileLine } from './read-lines.ts';
import { isExtraIn, readLines } from './read-lines.ts';
import { readParty } from './read-party.ts';
import { readPrice } from './read-price.ts';
import type { RecordReading } from './reading.ts';
import { momentIn } from './reading.ts';
import type { RecordRows } from './record-rows.ts';
import { settled } from './settle-order.ts';
import type { ImportedOrder } from './write-orders.ts';
import { importedColumns, importedNote } from './write-orders.ts';

export interface Wanted {
  reading: RecordReading;
  importKey: string;
  status: OrderStatus;
  outing: FileOuting;
  partner?: Partner;
}

function codeIn(rows: RecordRows): Partial<Order> {
  const code = convert(rows.get(KEY.code), orderCodeFrom);
  if (code === undefined) return {};
  if (/^\w{4}-\w{4}$/.test(code)) return { code };
  throw rows.misfit(
    KEY.code,
    `is not one of Waypost's, such as K7QM-3XFD. Map it to "${KEY.reference.title}".`,
  );
}

/** With no date, it was booked now, or at the latest as it left. */
function bookedAt(reading: RecordReading, { startsAt }: DepartureView): Date {
  const { rows, now, remarks } = reading;
  const given = momentIn(reading, rows.rowWith(ORDER.bookedAt), ORDER.bookedAt);
  if (given) return given;
  const isPast = startsAt < now && Number(startsAt) > 0;
  remarks.push(
    `With no "${ORDER.bookedAt.title}", it counts as booked ${isPast ? 'as it left' : 'today'}.`,
  );
  return isPast ? startsAt : now;
}

function withSeatsOf(plan: SalePlan, lines: FileLine[]): SalePlan {
  const bookings = plan.bookings.map((booking, at) => {
    const { seats = [] } = lines[at] ?? {};
    if (seats.length === 0) return booking;
    const takers = placeTakers(travellersIn(plan, booking.participantIds)).slice(0, seats.length);
    return {
      ...booking,
      seats,
      seatedIds: takers.flatMap(({ index }) => plan.participants[index]?.id ?? []),
    };
  });
  return { ...plan, bookings };
}

/** What the file has no other place for is kept in a note too. */
function notesOf({ reading, partner }: Wanted, { order, quote }: SalePlan): Note[] {
  const { rows, remarks } = reading;
  const texts = (column: Column<string>): string[] =>
    unique(rows.all.flatMap((row) => row.get(column) || []));
  const forOffice = [...texts(NOTE.forOffice), ...texts(NOTE.fromGuest)];
  const forGuides = texts(NOTE.forGuides);
  const [pickup, agent] = [rows.get(ORDER.pickup), rows.get(ORDER.agent)];
  if (pickup && !quote.stop) {
    forGuides.push(`Pick-up: ${pickup}`);
    remarks.push('Its pick-up is no place of its trip, and is kept as a note for guides.');
  }
  if (agent && !partner) {
    forOffice.push(`Agent: ${agent}`);
    remarks.push('Its agent is no partner here, and is kept as a note.');
  }
  return [
    ...forOffice.map((text) => importedNote(reading, order.id, text, false)),
    ...forGuides.map((text) => importedNote(reading, order.id, text, true)),
  ];
}

export function planOrder(wanted: Wanted, words: PaxWords): SalePlan & ImportedOrder {
  const { reading, importKey, status, outing, partner } = wanted;
  const { ctx, rows } = reading;
  const { departure, duration } = outing;
  const { workspace } = ctx;
  const party = readParty(reading, words, (row) => isExtraIn(rows, row, outing));
  const lines = readLines(reading, outing, party);
  const createdAt = bookedAt(reading, departure);
  const today = dayIn(workspace.timeZone, createdAt);
  const currency = rows.get(MONEY.currency) ?? workspace.currency;
  const { total, weights } = readPrice(
    reading,
    lines,
    party,
    rateCriteriaOf(departure, today, currency, duration),
  );
  const commission = (partner && rows.amount(MONEY.commission, currency)) || 0n;
  if (commission > total) throw rows.misfit(MONEY.commission, 'is more than the total.');
  const guest = readBuyer(rows, party.details[0]?.name);
  if (partner && !party.details[0]?.name)
    party.details[0] = { ...asTraveller(guest), ...party.details[0] };
  const place = nameKey(rows.get(ORDER.pickup) ?? '');
  const selection: Selection = {
    tripId: departure.tripId,
    departureId: departure.id,
    pax: [],
    items: lines.map(({ product, variant, indexes, quantity }) => ({
      productId: product.id,
      variantId: variant.id,
      participantIndexes: indexes,
      quantity,
    })),
    pickupPlaceId: stopsOnOffer(departure.trip).find(({ name }) => nameKey(name) === place)?.id,
    duration,
    currency,
  };
  const request = {
    selection,
    client: partner ? contactOfPartner(partner) : guest,
    participants: party.travellers.map(({ index, type }) => ({
      ...party.details[index],
      type: type.code,
    })),
    paymentIntention: 'PAY_IN_FULL',
    language: readLanguage(reading),
    externalReferences: readReferences(rows),
    customerReference: rows.get(ORDER.customerReference),
  } as OrderRequest;
  const columns = {
    ...importedColumns(reading, importKey, createdAt),
    ...codeIn(rows),
    partnerId: partner?.id ?? null,
  };
  const channel = { ...IMPORT, status, agreedTotal: total - commission, columns };
  const basket = { workspace, departure, selection, party: party.travellers, promo: null, today };
  const sold = planSale(ctx, { basket, request, channel, paxTypes: words.all });
  const pickupPrice = rows.amount(MONEY.pickupPrice, currency) ?? 0n;
  const plan = withSeatsOf(withAgreedFares(ctx, sold, { weights, pickupPrice }), lines);
  const retail = rows.amount(MONEY.retail, currency) ?? total;
  const order = { ...plan.order, resale: partner ? { retail: String(retail) } : {} };
  return { ...plan, ...settled(reading, { ...plan, order }), notes: notesOf(wanted, plan) };
}
