// The groups, products, variants and rates that a batch of rows describes.
import { newId } from '../../platform/crypto.ts';
import type { Column } from '../../platform/csv/columns.ts';
import type { Row } from '../../platform/csv/row.ts';
import type { Product, ProductGroup, Rate, Variant } from '../../platform/database/client.ts';
import { groupBy } from '../../platform/lists.ts';
import { DEFAULT_VARIANT } from '../catalog/products.ts';
import { rateKey, rateRow } from '../catalog/rates.ts';
import type { Context } from '../context/context.ts';
import type { DepartureDraft } from './departure-drafts.ts';
import { Draft } from './draft.ts';
import type { LibraryDrafts } from './library-drafts.ts';
import { byLabel, nameKey } from './names.ts';
import type { TripParts } from './stored-trips.ts';
import { GROUP, PRODUCT, RATE, TAX, VARIANT } from './trip-columns.ts';
import { checkUnit } from './units.ts';

/** The product that a price is for, in a trip that has none. */
const DEFAULT_PRODUCT = 'Ticket';
const LINKS = { groupId: GROUP.name, taxRateId: TAX.name };

/** Records that are known by name within their owner. */
class Named<T extends { id: string; name: string }> {
  readonly #stored: Map<string, T[]>;
  readonly #drafts = new Map<string, Map<string, Draft<T>>>();

  constructor(stored: Map<string, T[]>) {
    this.#stored = stored;
  }

  get all(): Draft<T>[] {
    return [...this.#drafts.values()].flatMap((drafts) => [...drafts.values()]);
  }

  of(ownerId: string): Map<string, Draft<T>> {
    let drafts = this.#drafts.get(ownerId);
    if (!drafts) {
      const stored = [...byLabel(this.#stored.get(ownerId) ?? [])];
      drafts = new Map(stored.map(([label, record]) => [nameKey(label), new Draft(record)]));
      this.#drafts.set(ownerId, drafts);
    }
    return drafts;
  }

  get(ownerId: string, name: string, defaults: Partial<T>): Draft<T> {
    const drafts = this.of(ownerId);
    const draft =
      drafts.get(nameKey(name)) ??
      new Draft({ id: newId(), name, position: 0, ...defaults } as unknown as T, true);
    drafts.set(nameKey(name), draft);
    return draft;
  }

  storedNames(ownerId: string): string[] {
    return [...byLabel(this.#stored.get(ownerId) ?? []).keys()];
  }
}

/** For a row that names none: the only one there is, or a first one with the usual name. */
function implied(row: Row, column: Column, names: string[], usual: string): string | undefined {
  if (names.length <= 1) return names[0] ?? usual;
  return row.refuse(column, `is required, to choose among ${names.slice(0, 10).join(', ')}.`);
}

export class ProductDrafts {
  readonly groups: Named<ProductGroup>;
  readonly products: Named<Product>;
  readonly variants: Named<Variant>;
  readonly rates = new Map<string, Draft<Rate>>();
  readonly #workspace: Context['workspace'];
  readonly #library: LibraryDrafts;

  constructor({ workspace }: Context, stored: TripParts, library: LibraryDrafts) {
    this.groups = new Named(stored.groups);
    this.products = new Named(stored.products);
    this.variants = new Named(stored.variants);
    for (const rates of stored.rates.values()) {
      for (const rate of rates) this.rates.set(rateKey(rate), new Draft(rate));
    }
    this.#workspace = workspace;
    this.#library = library;
  }

  describe(tripId: string, rows: Row[], departures: Map<Row, DepartureDraft>): void {
    for (const row of rows) this.#library.describePaxType(row);
    const named = rows.flatMap((row) => row.get(PRODUCT.name) ?? []);
    const alike = groupBy([...this.products.storedNames(tripId), ...named], nameKey);
    const names = [...alike.values()].flatMap((spellings) => spellings.slice(0, 1));
    for (const row of rows) {
      const groupId = this.#groupId(row, tripId);
      const hasVariant = row.has(VARIANT) || row.has(RATE);
      if (!hasVariant && !row.has(PRODUCT) && !row.has(TAX)) continue;
      const name = row.get(PRODUCT.name) ?? implied(row, PRODUCT.name, names, DEFAULT_PRODUCT);
      const productId = name && this.#productId(row, tripId, name, groupId);
      const variantId = productId && hasVariant && this.#variantId(row, productId);
      if (variantId && row.has(RATE)) this.#price(row, variantId, departures.get(row)?.record.id);
    }
    for (const { record, isNew } of this.products.of(tripId).values()) {
      if (!isNew || this.variants.of(record.id).size > 0) continue;
      this.variants.get(record.id, DEFAULT_VARIANT, { productId: record.id });
    }
    for (const { record, givenIn } of this.groups.of(tripId).values()) {
      if ((record.maxChoices ?? Infinity) >= record.minChoices) continue;
      const row = rows.find((it) => it.number === (givenIn.maxChoices ?? givenIn.minChoices));
      row?.refuse(GROUP.maxChoices, 'is below Group min choices.');
    }
  }

  #groupId(row: Row, tripId: string): string | null | undefined {
    const { name, ...values } = row.pick(GROUP);
    if (name === null) return null;
    if (!name) return row.has(GROUP) ? row.refuse(GROUP.name, 'is required.') : undefined;
    const group = this.groups.get(tripId, name, { tripId, minChoices: 0 });
    return group.take(row, GROUP, values).record.id;
  }

  #productId(row: Row, tripId: string, name: string, groupId?: string | null): string {
    const draft = this.products.get(tripId, name, { tripId, workspaceId: this.#workspace.id });
    const taxRateId = this.#library.taxRateId(row, draft.record.taxRateId);
    draft.take(row, LINKS, { groupId, taxRateId });
    return draft.take(row, PRODUCT, { ...row.pick(PRODUCT), name: undefined }).record.id;
  }

  #variantId(row: Row, productId: string): string | undefined {
    const stored = this.variants.storedNames(productId);
    const names = stored.includes(DEFAULT_VARIANT) ? [] : stored;
    const name = row.get(VARIANT.name) ?? implied(row, VARIANT.name, names, DEFAULT_VARIANT);
    if (!name) return undefined;
    const draft = this.variants.get(productId, name, { productId });
    return draft.take(row, VARIANT, { ...row.pick(VARIANT), name: undefined }).record.id;
  }

  #price(row: Row, variantId: string, departureId?: string): void {
    const { price, basis = 'PER_PERSON', ...narrowing } = row.pick(RATE);
    if (!price) {
      row.refuse(RATE.price, 'is required beside the other columns of a rate.');
      return;
    }
    const { currency } = this.#workspace;
    const scope = { variantId, departureId, currency, paxTypes: this.#library.paxTypes };
    const rate = row.attempt(RATE, () => rateRow({ ...narrowing, price, basis }, scope, ''));
    if (!rate) return;
    checkUnit(row, RATE.price, rate.currency);
    const key = rateKey(rate);
    const draft = this.rates.get(key) ?? new Draft(rate, true);
    this.rates.set(key, draft.take(row, RATE, { price: rate.price }));
  }
}
