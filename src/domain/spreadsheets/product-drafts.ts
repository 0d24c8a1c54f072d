// The groups, products and variants that a batch of rows describes.
import { newId } from '../../platform/crypto.ts';
import type { Column } from '../../platform/csv/columns.ts';
import type { Row } from '../../platform/csv/row.ts';
import type { Product, ProductGroup, Variant } from '../../platform/database/client.ts';
import { DEFAULT_VARIANT } from '../catalog/products.ts';
import type { Context } from '../context/context.ts';
import { Draft } from './draft.ts';
import type { LibraryDrafts } from './library-drafts.ts';
import { byLabel, nameKey } from './names.ts';
import type { RowBatch } from './row-batch.ts';
import type { TripParts } from './stored-trips.ts';
import { GROUP, PRODUCT, RATE, TAX, VARIANT } from './trip-columns.ts';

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
  readonly #names = new Map<string, Map<string, string>>();
  readonly #workspace: Context['workspace'];
  readonly #library: LibraryDrafts;

  constructor({ workspace }: Context, stored: TripParts, library: LibraryDrafts) {
    this.groups = new Named(stored.groups);
    this.products = new Named(stored.products);
    this.variants = new Named(stored.variants);
    this.#workspace = workspace;
    this.#library = library;
  }

  /** By their keys: those that are stored, and then those that rows give. */
  #namesIn(tripId: string): Map<string, string> {
    const stored = (): [string, string][] =>
      this.products.storedNames(tripId).map((it) => [nameKey(it), it]);
    const names = this.#names.get(tripId) ?? new Map(stored());
    this.#names.set(tripId, names);
    return names;
  }

  /** A row that names no product means the only one, so all rows come here before `describe`. */
  noteName(tripId: string, row: Row): void {
    const name = row.get(PRODUCT.name);
    if (!name) return;
    const [names, key] = [this.#namesIn(tripId), nameKey(name)];
    if (!names.has(key)) names.set(key, name);
  }

  /** Returns the variant that the row gives a price for, if it does. */
  describe(tripId: string, row: Row): string | undefined {
    const groupId = this.#groupId(row, tripId);
    const hasRate = row.has(RATE) || this.#library.fares.some((it) => row.get(it));
    const hasVariant = hasRate || row.has(VARIANT);
    if (!hasVariant && !row.has(PRODUCT) && !row.has(TAX)) return undefined;
    const name =
      row.get(PRODUCT.name) ??
      implied(row, PRODUCT.name, [...this.#namesIn(tripId).values()], DEFAULT_PRODUCT);
    const productId = name && this.#productId(row, tripId, name, groupId);
    const variantId = productId && hasVariant ? this.#variantId(row, productId) : undefined;
    return hasRate ? variantId : undefined;
  }

  /** After a trip's last row. */
  complete(tripId: string, batch: RowBatch): void {
    for (const { record, isNew } of this.products.of(tripId).values()) {
      if (!isNew || this.variants.of(record.id).size > 0) continue;
      this.variants.get(record.id, DEFAULT_VARIANT, { productId: record.id });
    }
    for (const { record, givenIn } of this.groups.of(tripId).values()) {
      if ((record.maxChoices ?? Infinity) >= record.minChoices) continue;
      const number = givenIn.maxChoices ?? givenIn.minChoices;
      if (number) batch.read([number])[0]?.refuse(GROUP.maxChoices, 'is below Group min choices.');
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
}
