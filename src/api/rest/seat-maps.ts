import { z } from 'zod';
import { extentOf, type Seat, seatSelectionMode, seatsOf } from '../../domain/catalog/seat-maps.ts';
import { active, paxTypesOf, productsOnSale } from '../../domain/catalog/trip-view.ts';
import type { Context } from '../../domain/context/context.ts';
import { surchargeOf } from '../../domain/pricing/charges.ts';
import { seatsOnOffer } from '../../domain/pricing/offers.ts';
import { durationOn } from '../../domain/pricing/price.ts';
import { priceListOf } from '../../domain/pricing/shop-prices.ts';
import { id, list } from '../../platform/input.ts';
import { departureFor, outingQuery } from './departures.ts';
import type { Envelope } from './endpoint.ts';
import { tripAt } from './trips.ts';
import { amount, majorOrNull, pascalCase, pascalEnum } from './values.ts';

export const seatsQuery = z.object({
  products: list(id)
    .min(1)
    .meta({ description: 'Ids of products, with commas between.', commaSeparated: true }),
  ...outingQuery.shape,
});

const seatRate = z
  .object({
    paxType: z.string().describe('Such as adult.'),
    price: amount.nullable().describe('The surcharge. Null: not on sale in this currency.'),
  })
  .meta({ title: 'SeatRate' });

const seat = z
  .object({
    row: z.int().describe('From 1, at the front.'),
    column: z.int().describe('From 1, at the left.'),
    label: z.string().describe('What an order calls it in `seats`.'),
    rates: z.array(seatRate).describe('What picking it costs each pax type that takes a place.'),
    characteristics: z.array(z.string()).describe("The operator's words for it, such as window."),
    isAvailable: z.boolean().describe('Whether it is free on this departure.'),
  })
  .meta({ title: 'Seat' });

export const seatMap = z
  .object({
    productId: id.describe('The product whose seats these are.'),
    departureId: id.nullable().describe('The departure shown. Null: none is upcoming.'),
    currency: z.string().describe('The ISO 4217 code of its amounts.'),
    totalRows: z.int().describe('How many rows the map has.'),
    totalColumns: z.int().describe('How many columns it has.'),
    seatSelectionMode: pascalEnum(seatSelectionMode.options).describe(
      'Whether buyers pick their seats, or are given them.',
    ),
    totalSeats: z.int().describe('How many seats it has, free or not.'),
    availableSeats: z.int().describe('How many seats no order holds.'),
    seats: z.array(seat).describe('All of them.'),
  })
  .meta({ title: 'SeatMap' });

export async function showSeatMaps(
  ctx: Context,
  query: z.output<typeof seatsQuery>,
  { slug }: Envelope,
): Promise<z.output<typeof seatMap>[]> {
  const trip = await tripAt(ctx, slug);
  const duration = durationOn(trip, query.duration ?? trip.durations[0], 'duration');
  const currency = priceListOf(ctx, query.currency);
  const departure = await departureFor(ctx, trip, query);
  const seated = active(await paxTypesOf(ctx)).filter(({ takesPlace }) => takesPlace);

  const seatOf = (it: Seat & { isAvailable?: boolean }): z.output<typeof seat> => ({
    row: it.row,
    column: it.column,
    label: it.label,
    rates: seated.map(({ code }) => ({
      paxType: code.toLowerCase(),
      price: majorOrNull(surchargeOf(it, code, currency), currency),
    })),
    characteristics: it.characteristics,
    isAvailable: it.isAvailable ?? false,
  });

  const wanted = productsOnSale(trip).filter((product) => query.products.includes(product.id));
  const maps = wanted.map(async (product) => {
    if (!product.seatMap) return [];
    const offered = departure && (await seatsOnOffer(ctx, { departure, duration, product }));
    const seats = (offered ?? seatsOf(product.seatMap)).map(seatOf);
    const { rows, columns } = extentOf(product.seatMap);
    return {
      productId: product.id,
      departureId: departure?.id ?? null,
      currency,
      totalRows: rows,
      totalColumns: columns,
      seatSelectionMode: pascalCase(product.seatMap.selectionMode),
      totalSeats: seats.length,
      availableSeats: seats.filter(({ isAvailable }) => isAvailable).length,
      seats,
    };
  });
  return (await Promise.all(maps)).flat();
}
