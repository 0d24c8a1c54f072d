import type { z } from 'zod';
import { hasCode, WaypostError } from '../../platform/errors.ts';
import { parse } from '../../platform/input.ts';
import { fractionOf } from '../../platform/money.ts';
import { spanOf } from '../catalog/schedule.ts';
import type { Context } from '../context/context.ts';
import { claimsOf, limitsOfProduct } from '../inventory/claims.ts';
import { freePlacesOn } from '../inventory/free-places.ts';
import { takenSeatsOn } from '../inventory/seats.ts';
import { basketOf, demandOpen } from './basket.ts';
import type { PassBenefit } from './discount.ts';
import { type Basket, type Line, price, type Quote } from './price.ts';
import { type Selection, selectionInput } from './selection.ts';

export interface Availability {
  /** Why the selection cannot be ordered now, if it cannot. */
  obstacle: WaypostError | null;
  /** Null where a promo code or a pass is the obstacle. */
  quote: (Quote & { totalPerParticipant: bigint }) | null;
}

/** What matters of a line, quoted or stored, to the places that it takes. */
export type PlacedLine = Pick<Line, 'product' | 'field' | 'places' | 'seats'>;

/** `ownerId` is that of the departure, product, seat map or pool that is full. */
export function soldOut(
  { lines }: { lines: readonly PlacedLine[] },
  ownerId: string,
): WaypostError {
  const line = lines.find((it) => limitsOfProduct(it.product).some((l) => l.ownerId === ownerId));
  const what = line ? `"${line.product.name}"` : 'This departure';
  const message = `${what} has too few places left. Choose another departure, or fewer travellers.`;
  return new WaypostError('SOLD_OUT', message, { field: line?.field ?? 'selection.pax' });
}

export function seatTaken({ field }: Pick<Line, 'field'>, label: string): WaypostError {
  const message = `Seat ${label} is taken. Choose another.`;
  return new WaypostError('SEAT_TAKEN', message, { field: `${field}.seats`, seat: label });
}

/** Throws unless there is room now. Only placing the order makes sure of it. */
export async function demandRoom(
  ctx: Context,
  { departure }: Pick<Basket, 'departure'>,
  quote: Pick<Quote, 'duration' | 'places'> & { lines: readonly PlacedLine[] },
): Promise<void> {
  const { duration } = quote;
  const free = await freePlacesOn(ctx, { departure, duration });
  const claims = claimsOf(departure, spanOf(departure, duration), quote);
  const short = claims.find((claim) => claim.places > free(claim));
  if (short) throw soldOut(quote, short.ownerId);
}

async function demandSeats(ctx: Context, { departure }: Basket, quote: Quote): Promise<void> {
  for (const line of quote.lines.filter(({ seats }) => seats.length > 0)) {
    const { product } = line;
    const taken = await takenSeatsOn(ctx, { departure, duration: quote.duration, product });
    const lost = line.seats.find((label) => taken.has(label));
    if (lost) throw seatTaken(line, lost);
  }
}

const OBSTACLES = [
  'SOLD_OUT',
  'SEAT_TAKEN',
  'BOOKING_CLOSED',
  'PROMO_CODE_INVALID',
  'PROMO_CODE_USED_UP',
  'PASS_INVALID',
] as const;

/** What a customer can run into is an answer. What only a faulty program would send is an error. */
export async function checkAvailability(
  ctx: Context,
  input: z.input<typeof selectionInput>,
  perkOn?: (selection: Selection) => Promise<PassBenefit>,
): Promise<Availability> {
  const basket = await basketOf(ctx, parse(selectionInput, input, 'selection'));
  let quote: Availability['quote'] = null;
  try {
    const priced = price({ ...basket, passBenefit: await perkOn?.(basket.selection) });
    quote = { ...priced, totalPerParticipant: fractionOf(priced.total, 1, basket.party.length) };
    demandOpen(ctx, basket);
    await demandRoom(ctx, basket, quote);
    await demandSeats(ctx, basket, quote);
    return { obstacle: null, quote };
  } catch (error) {
    if (hasCode(error, ...OBSTACLES)) return { obstacle: error, quote };
    throw error;
  }
}
