// Who travels, and which of them has which product.

import type { PaxType } from '../../platform/database/client.ts';
import { invalid, notFound } from '../../platform/errors.ts';
import { indexOfRepeat } from '../../platform/lists.ts';
import { paxTypeNamed } from '../catalog/pax-types.ts';
import {
  active,
  isByPiece,
  type ProductView,
  productsOnSale,
  type TripView,
  type VariantView,
} from '../catalog/trip-view.ts';
import { type Item, MAX_PARTICIPANTS, type Pax } from './selection.ts';

export interface Traveller {
  index: number;
  type: PaxType;
}

export interface Choice {
  product: ProductView;
  variant: VariantView;
  travellers: Traveller[];
  /** Only of an extra that is sold by the piece. */
  quantity?: number | null;
  seats: string[];
  /** The item in the caller's input, for errors. */
  field: string;
}

export function placeTakers(travellers: readonly Traveller[]): Traveller[] {
  return travellers.filter(({ type }) => type.takesPlace);
}

export function travellersOf(
  pax: readonly Pax[],
  paxTypes: readonly PaxType[],
  at: string,
): Traveller[] {
  const types = pax.flatMap(({ type, count }, index) =>
    count === 0
      ? []
      : Array<PaxType>(count).fill(paxTypeNamed(paxTypes, type, `${at}[${index}].type`)),
  );
  if (types.length > MAX_PARTICIPANTS) {
    throw invalid(at, `may have at most ${MAX_PARTICIPANTS} travellers.`);
  }
  if (!types.some(({ takesPlace }) => takesPlace)) {
    throw invalid(at, 'must have a traveller who takes a place.');
  }
  return types.map((type, index) => ({ index, type }));
}

/** Null for what is sold by the traveller. */
export function quantityOf(
  trip: TripView,
  product: ProductView,
  given: number | undefined,
  field: string,
): number | null {
  if (isByPiece(trip, product)) return given ?? 1;
  if ((given ?? 1) === 1) return null;
  throw invalid(
    field,
    `"${product.name}" can be had only once: it is no extra with a maxQuantity.`,
  );
}

export function choicesOf(trip: TripView, items: readonly Item[], party: Traveller[]): Choice[] {
  const products = productsOnSale(trip);
  const choices: Choice[] = [];
  for (const [index, item] of items.entries()) {
    const field = `selection.items[${index}]`;
    const product = products.find(({ id }) => id === item.productId);
    if (!product) throw notFound(`${field}.productId`, 'product on this trip');
    const variant = active(product.variants).find(({ id }) => id === (item.variantId ?? id));
    if (!variant) throw notFound(`${field}.variantId`, 'variant of this product');
    const rivals = choices.filter((it) => it.product.groupId === product.groupId);
    const travellers = travellersOn(item, party, rivals, field);
    if (travellers.length === 0) throw invalid(field, 'is for nobody. Leave it out.');
    const quantity = quantityOf(trip, product, item.quantity, `${field}.quantity`);
    choices.push({ product, variant, travellers, quantity, seats: item.seats ?? [], field });
  }
  return choices;
}

/** Counts go first to those who have the fewest products from the same group so far. */
function travellersOn(item: Item, party: Traveller[], rivals: Choice[], at: string): Traveller[] {
  const { pax, participantIndexes: indexes } = item;
  if (pax && indexes) throw invalid(`${at}.pax`, 'cannot stand beside participantIndexes.');
  if (indexes) return travellersAt(indexes, party, `${at}.participantIndexes`);
  if (!pax) return party;

  const served = rivals.flatMap(({ travellers }) => travellers);
  const load = party.map((traveller) => served.filter((it) => it === traveller).length);
  const queue = party.toSorted((a, b) => (load[a.index] ?? 0) - (load[b.index] ?? 0));
  const picked: Traveller[] = [];
  for (const [index, { type, count }] of pax.entries()) {
    const left = queue.filter((it) => it.type.code === type && !picked.includes(it));
    if (count > left.length) {
      throw invalid(
        `${at}.pax[${index}].count`,
        `is more than the party's ${left.length} ${type}.`,
      );
    }
    picked.push(...left.slice(0, count));
  }
  return picked;
}

function travellersAt(indexes: number[], party: Traveller[], at: string): Traveller[] {
  const repeat = indexOfRepeat(indexes, (index) => index);
  if (repeat >= 0) throw invalid(`${at}[${repeat}]`, 'names a traveller twice.');
  return indexes.map((index, position) => {
    const traveller = party[index];
    if (!traveller) throw invalid(`${at}[${position}]`, `must be from 0 to ${party.length - 1}.`);
    return traveller;
  });
}
