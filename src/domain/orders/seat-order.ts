import { spanOf } from '../catalog/schedule.ts';
import type { Context } from '../context/context.ts';
import { seater } from '../inventory/seat-party.ts';
import { seatScopesOf, takenSeatsOn } from '../inventory/seats.ts';
import { seatTaken } from '../pricing/check-availability.ts';
import { placeTakers } from '../pricing/party.ts';
import { type Basket, price, type Quote } from '../pricing/price.ts';

export function needsSeats({ lines }: Quote): boolean {
  return lines.some(
    (it) => it.seats.length > 0 || it.product.seatMap?.selectionMode === 'AUTOMATIC',
  );
}

/** Makes buyers of the same seats take turns until the transaction ends, so none need retry. */
async function lockSeats({ db }: Context, { departure }: Basket, quote: Quote): Promise<void> {
  const span = spanOf(departure, quote.duration);
  const scopes = quote.lines.flatMap(({ product }) => seatScopesOf(departure, span, product));
  await db.$executeRaw`
    SELECT pg_advisory_xact_lock(seats_lock(id))
    FROM (SELECT DISTINCT unnest(${scopes.map((it) => it.scopeId)}::uuid[]) ORDER BY 1)
      AS scope(id)`;
}

/** The quote again, without the seats that others hold, and with automatic seats given out. */
export async function seatOrder(
  tx: Context,
  basket: Basket,
  wished: Quote,
  failOnSeatTaken = false,
): Promise<Quote> {
  await lockSeats(tx, basket, wished);
  const outing = { departure: basket.departure, duration: wished.duration };
  const taken = new Map(
    await Promise.all(
      wished.lines.map(
        async ({ product }) =>
          [product.id, await takenSeatsOn(tx, { ...outing, product })] as const,
      ),
    ),
  );
  const quote = price(basket, taken);
  const seat = seater();
  for (const line of quote.lines) {
    const { id, seatMap } = line.product;
    if (failOnSeatTaken && line.lostSeats[0]) throw seatTaken(line, line.lostSeats[0]);
    if (seatMap?.selectionMode !== 'AUTOMATIC') continue;
    line.seats = seat(seatMap, taken.get(id) ?? new Set(), line.places);
    line.seated = placeTakers(line.travellers).slice(0, line.seats.length);
  }
  return quote;
}
