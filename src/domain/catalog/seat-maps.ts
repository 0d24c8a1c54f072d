import { z } from 'zod';
import { type SeatMap, SeatSelectionMode } from '../../platform/database/client.ts';
import { orTaken } from '../../platform/database/faults.ts';
import { invalid, WaypostError } from '../../platform/errors.ts';
import { code, currency, decimal, integer, line, list, parse } from '../../platform/input.ts';
import { indexOfRepeat } from '../../platform/lists.ts';
import { toMinor } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import { applyCapacity, editCatalog } from './edit-catalog.ts';
import { paxTypeNamed } from './pax-types.ts';
import { editRecord } from './records.ts';
import { paxTypesOf } from './trip-view.ts';

/** As stored in a seat map. A price is in minor units. */
export type Seat = {
  row: number;
  column: number;
  label: string;
  characteristics: string[];
  rates: { paxType: string | null; currency: string; price: string }[];
};

export function seatsOf(seatMap: SeatMap): Seat[] {
  return seatMap.seats as Seat[];
}

export function extentOf(seatMap: SeatMap): { rows: number; columns: number } {
  const last = (axis: 'row' | 'column'): number =>
    Math.max(...seatsOf(seatMap).map((it) => it[axis]));
  return { rows: last('row'), columns: last('column') };
}

export const seatSelectionMode = z.enum(SeatSelectionMode).meta({
  title: 'SeatSelectionMode',
  description: 'MANUAL: buyers pick, and pay any surcharge. AUTOMATIC: they are seated, free.',
});

const seatRate = z
  .object({
    paxType: code.optional().describe('Left out: every pax type that has no rate of its own.'),
    price: decimal.describe("The surcharge, on top of the product's price."),
    currency: currency.optional().describe("Default: the workspace's."),
  })
  .meta({ title: 'SeatRateInput' });

const seatInput = z
  .object({
    row: integer(1, 500).describe('From 1, at the front.'),
    column: integer(1, 500).describe('From 1, at the left. Skip a number for an aisle.'),
    label: code.describe('What buyers call it, such as 3A.'),
    characteristics: list(line(40), 20).default([]).describe('Such as WINDOW or EXTRA_LEGROOM.'),
    rates: list(seatRate).default([]).describe('What picking it costs.'),
  })
  .meta({ title: 'SeatInput' });

export const seatMapInput = z
  .object({
    name: line().describe('The vehicle or room.'),
    selectionMode: seatSelectionMode.optional().describe('Default MANUAL.'),
    seats: list(seatInput, 2000).min(1, 'must have a seat.').describe('Every seat.'),
  })
  .meta({ title: 'SeatMapInput' });

export const seatMapChanges = seatMapInput.partial().meta({ title: 'SeatMapChanges' });

async function seatsFrom(ctx: Context, input: z.output<typeof seatInput>[]): Promise<Seat[]> {
  const sameLabel = indexOfRepeat(input, ({ label }) => label);
  if (sameLabel >= 0) throw invalid(`seats[${sameLabel}].label`, "is another seat's label.");
  const sameSpot = indexOfRepeat(input, ({ row, column }) => `${row} ${column}`);
  if (sameSpot >= 0) throw invalid(`seats[${sameSpot}]`, "has another seat's row and column.");

  const paxTypes = await paxTypesOf(ctx);
  const seats = input.map((seat, index) => {
    const rates = seat.rates.map(({ paxType, price, currency = ctx.workspace.currency }, n) => {
      const at = `seats[${index}].rates[${n}]`;
      if (paxType) paxTypeNamed(paxTypes, paxType, `${at}.paxType`);
      const minor = toMinor(price, currency, `${at}.price`);
      return { paxType: paxType ?? null, currency, price: String(minor) };
    });
    const repeat = indexOfRepeat(rates, (it) => `${it.paxType} ${it.currency}`);
    if (repeat >= 0) throw invalid(`seats[${index}].rates[${repeat}]`, 'repeats an earlier rate.');
    return { ...seat, rates };
  });
  return seats.sort((a, b) => a.row - b.row || a.column - b.column);
}

export function createSeatMap(ctx: Context, input: z.input<typeof seatMapInput>): Promise<SeatMap> {
  const fields = parse(seatMapInput, input);
  return editCatalog(ctx, 'seatMap.created', async (tx) => {
    const seats = await seatsFrom(tx, fields.seats);
    const data = { ...fields, seats, workspaceId: tx.workspace.id };
    return tx.db.seatMap.create({ data }).catch(orTaken('name', data.name));
  });
}

export function updateSeatMap(
  ctx: Context,
  seatMapId: string,
  input: z.input<typeof seatMapChanges>,
): Promise<SeatMap> {
  const fields = parse(seatMapChanges, input);
  return editRecord(ctx, 'seatMap', seatMapId, async (tx, { id }) => {
    const seats = fields.seats && (await seatsFrom(tx, fields.seats));
    if (seats) await keepHeldSeats(tx, id, seats);
    const seatMap = await tx.db.seatMap
      .update({ where: { id }, data: { ...fields, seats } })
      .catch(orTaken('name', fields.name));
    await applyCapacity(tx, [id], 'seats');
    return seatMap;
  });
}

async function keepHeldSeats(
  { db, clock }: Context,
  seatMapId: string,
  seats: Seat[],
): Promise<void> {
  const label = { notIn: seats.map((seat) => seat.label) };
  const lost = await db.seatHold.findFirst({
    where: { seatMapId, label, endsAt: { gt: clock.now() } },
  });
  if (!lost) return;
  const message = `seats: must keep ${lost.label}, which an upcoming order holds.`;
  throw new WaypostError('IN_USE', message, { field: 'seats' });
}
