// What the party has bought.

import type { Column } from '../../../platform/csv/columns.ts';
import { quoted } from '../../../platform/csv/problems.ts';
import type { Row } from '../../../platform/csv/row.ts';
import { groupBy, unique } from '../../../platform/lists.ts';
import { DEFAULT_VARIANT } from '../../catalog/products.ts';
import { seatsOf } from '../../catalog/seat-maps.ts';
import type { ProductView, TripView, VariantView } from '../../catalog/trip-view.ts';
import { active, isByPiece, isMainProduct, mainProductsOf } from '../../catalog/trip-view.ts';
import { placeTakers } from '../../pricing/party.ts';
import { byLabel, nameKey } from '../names.ts';
import { OUTING, PARTY } from './columns.ts';
import { LINE } from './money-columns.ts';
import { countedIn } from './pax-words.ts';
import type { FileParty } from './read-party.ts';
import type { RecordReading } from './reading.ts';
import type { RecordRows } from './record-rows.ts';
import { Misfit } from './record-rows.ts';

export interface FileLine {
  product: ProductView;
  variant: VariantView;
  /** Positions in the party. */
  indexes: number[];
  quantity?: number;
  seats: string[];
  /** Those whose prices are its own. */
  rows: Row[];
}

type Offer = Pick<FileLine, 'product' | 'variant'>;

/** The trip as it is, and what of it an order may have. */
export interface Shelf {
  trip: TripView;
  products: ProductView[];
}

function named<T extends { name: string }>(records: readonly T[], name: string): T | undefined {
  const key = nameKey(name);
  const labelled = (): T | undefined =>
    [...byLabel(records)].find(([label]) => nameKey(label) === key)?.[1];
  return records.find((it) => nameKey(it.name) === key) ?? labelled();
}

const namesOf = (records: { name: string }[]): string =>
  records
    .slice(0, 10)
    .map((it) => quoted(it.name))
    .join(', ');

/** Where a file has no column for the trip, its product is the trip. */
export function productNameIn(rows: RecordRows, row: Row): string | undefined {
  return rows.rowWith(OUTING.trip) ? row.get(LINE.product) : undefined;
}

export function isExtraIn(rows: RecordRows, row: Row, { trip, products }: Shelf): boolean {
  const name = !row.get(LINE.travellers) && productNameIn(rows, row);
  const product = name && named(products, name);
  return Boolean(product && !isMainProduct(trip, product));
}

function productCalled(
  { trip, products }: Shelf,
  name: string,
  row: Row,
  column: Column,
): ProductView {
  const product = named(products, name);
  if (product) return product;
  throw new Misfit(
    row,
    column,
    `${quoted(name)} is no product of ${quoted(trip.name)}, which has ${namesOf(products) || 'none'}.`,
  );
}

/** Another system's rate may be a variant here, or a product. */
function offerIn(
  { rows, remarks }: RecordReading,
  row: Row,
  shelf: Shelf,
  name = productNameIn(rows, row),
  column: Column = LINE.product,
): Offer {
  const rate = column === LINE.product ? row.get(LINE.variant) : undefined;
  const products = name ? [productCalled(shelf, name, row, column)] : mainProductsOf(shelf.trip);
  const offers = products.flatMap((product) =>
    active(product.variants).map((variant) => ({ product, variant })),
  );
  const byVariant = offers.filter(
    (it) => rate && named(active(it.product.variants), rate) === it.variant,
  );
  const byProduct = offers.filter((it) => rate && nameKey(it.product.name) === nameKey(rate));
  const fitting = [byVariant, byProduct].find((it) => it.length > 0);
  const [only, another] = fitting ?? offers;
  if (!only)
    throw new Misfit(row, LINE.product, `${quoted(shelf.trip.name)} has no product to book.`);
  if (!another) {
    if (rate && !fitting)
      remarks.push(`The trip has no variant ${quoted(rate)}, so its only one was booked.`);
    return only;
  }
  const choice = unique((fitting ?? offers).map((it) => it.product));
  if (choice.length > 1)
    throw new Misfit(row, LINE.product, `must say which of ${namesOf(choice)} it is.`);
  const standard = !rate && offers.find((it) => it.variant.name === DEFAULT_VARIANT);
  if (standard) return standard;
  throw new Misfit(
    row,
    LINE.variant,
    `must say which of ${namesOf(active(only.product.variants))} it is.`,
  );
}

/** An extra is for `count` pieces, or for that many of the party. */
function counted(
  { trip }: Shelf,
  offer: Offer,
  party: FileParty,
  row: Row,
  count?: number,
): Pick<FileLine, 'indexes' | 'quantity'> {
  const everyone = party.travellers.map(({ index }) => index);
  if (isByPiece(trip, offer.product)) return { indexes: everyone, quantity: count ?? 1 };
  if (count === undefined) return { indexes: everyone };
  const takers = placeTakers(party.travellers).map(({ index }) => index);
  if (count <= takers.length) return { indexes: takers.slice(0, count) };
  throw new Misfit(
    row,
    undefined,
    `has ${count} of ${quoted(offer.product.name)} for ${takers.length} who take a place.`,
  );
}

function seatsIn(row: Row, { seatMap }: ProductView): string[] {
  const labels = row.get(LINE.seats) ?? [];
  if (labels.length === 0 || !seatMap) return [];
  const unknown = labels.find((it) => !seatsOf(seatMap).some(({ label }) => label === it));
  if (unknown) throw new Misfit(row, LINE.seats, `there is no seat ${unknown}.`);
  return labels;
}

function lineIn(reading: RecordReading, row: Row, shelf: Shelf, party: FileParty): FileLine {
  const offer = offerIn(reading, row, shelf);
  const given = row.get(LINE.travellers)?.map((it) => it - 1);
  if (given?.some((it) => it >= party.travellers.length))
    throw new Misfit(row, LINE.travellers, `must be from 1 to ${party.travellers.length}.`);
  const isExtra = !isMainProduct(shelf.trip, offer.product);
  const count = isExtra
    ? (row.get(LINE.pieces) ?? (given ? undefined : row.get(PARTY.quantity)))
    : undefined;
  const usual = counted(shelf, offer, party, row, count);
  const indexes = given ? unique(given) : (party.ofRow.get(row) ?? usual.indexes);
  return { ...offer, ...usual, indexes, seats: seatsIn(row, offer.product), rows: [row] };
}

function extrasIn(reading: RecordReading, shelf: Shelf, party: FileParty): FileLine[] {
  const cells = groupBy(reading.rows.all, (row) => row.get(LINE.extras));
  return [...cells].flatMap(([text = '', [row]]) =>
    countedIn(text)
      .filter(({ count }) => count !== 0)
      .map(({ name, count }) => {
        const offer = offerIn(reading, row as Row, shelf, name || text, LINE.extras);
        return {
          ...offer,
          ...counted(shelf, offer, party, row as Row, count),
          seats: [],
          rows: [],
        };
      }),
  );
}

/** Rows for the same variant are one line, unless they say whom they are for. */
function merged(lines: FileLine[]): FileLine[] {
  const groups = groupBy(lines, (it) => (it.rows[0]?.get(LINE.travellers) ? it : it.variant));
  return [...groups.values()].map((alike) => ({
    ...(alike[0] as FileLine),
    indexes: unique(alike.flatMap((it) => it.indexes)),
    quantity: alike.reduce((total, it) => total + (it.quantity ?? 0), 0) || undefined,
    seats: unique(alike.flatMap((it) => it.seats)),
    rows: alike.flatMap((it) => it.rows),
  }));
}

/** Whoever has no main product gets the one that the order names, or else the trip's only one. */
export function readLines(reading: RecordReading, shelf: Shelf, party: FileParty): FileLine[] {
  const { rows } = reading;
  const isMain = ({ product }: FileLine): boolean => isMainProduct(shelf.trip, product);
  const namesOffer = (row: Row): unknown =>
    row.get(PARTY.quantity) !== 0 && (productNameIn(rows, row) ?? row.get(LINE.variant));
  const lines = rows.all.filter(namesOffer).map((row) => lineIn(reading, row, shelf, party));
  const main = lines.filter(isMain);
  const served = new Set(main.flatMap((it) => it.indexes));
  const left = party.travellers.filter(({ index }) => !served.has(index));
  const isListed = rows.rowWith(LINE.travellers) !== undefined;
  if ((isListed ? placeTakers(left) : left).length > 0) {
    const plain = rows.all.filter((row) => !namesOffer(row));
    const [only, another] = merged(main);
    const { product, variant } =
      only && !another ? only : offerIn(reading, rows.first, shelf, '', PARTY.type);
    const seats = plain.flatMap((row) => seatsIn(row, product));
    lines.splice(main.length > 0 ? lines.length : 0, 0, {
      product,
      variant,
      indexes: left.map(({ index }) => index),
      seats,
      rows: plain,
    });
  }
  const all = merged([...lines, ...extrasIn(reading, shelf, party)]);
  const riders = all.filter(isMain).flatMap((it) => it.indexes);
  if (!isListed && riders.length > new Set(riders).size)
    throw rows.misfit(
      LINE.product,
      `gives the party several main products. Say who has which with "${PARTY.quantity.title}" or "${LINE.travellers.title}".`,
    );
  const crowded = all.find(
    (it) =>
      it.seats.length > it.indexes.filter((at) => party.travellers[at]?.type.takesPlace).length,
  );
  if (crowded) throw rows.misfit(LINE.seats, 'has more seats than travellers who take a place.');
  return all;
}
