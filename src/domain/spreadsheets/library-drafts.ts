// The tags, cities, tax rates and pax types that rows name, and create where they are missing.

import { newId } from '../../platform/crypto.ts';
import type { Column } from '../../platform/csv/columns.ts';
import type { Row } from '../../platform/csv/row.ts';
import type { City, PaxType, Tag, TagKind, TaxRate } from '../../platform/database/client.ts';
import { convert } from '../../platform/input.ts';
import { toRate } from '../../platform/money.ts';
import { Draft } from './draft.ts';
import type { FareColumn } from './fare-columns.ts';
import { faresIn } from './fare-columns.ts';
import type { ImportRun } from './import-run.ts';
import { nameKey, slugFrom } from './names.ts';
import type { StoredLibrary } from './stored-trips.ts';
import { CITY, PAX_TYPE, RATE, TAX } from './trip-columns.ts';
import { checkUnit } from './units.ts';

type Shelf<T extends { id: string }> = Map<string, Draft<T>>;

function shelfOf<T extends { id: string }>(records: T[], keyOf: (it: T) => string): Shelf<T> {
  return new Map(records.map((record) => [keyOf(record), new Draft(record)]));
}

export class LibraryDrafts {
  readonly #run: ImportRun;
  readonly #tags: Shelf<Tag>;
  readonly #tagsByName: Shelf<Tag>;
  readonly #cities: Shelf<City>;
  readonly #taxRates: Shelf<TaxRate>;
  readonly #paxTypes: Shelf<PaxType>;
  /** The file's columns that each hold the price of one pax type. */
  readonly fares: FareColumn[];
  readonly kindOfTag: Map<string, TagKind>;
  /** A new record may be described in a later row than the first that names it. */
  #lastChecks: (() => void)[] = [];

  constructor(run: ImportRun, { tags, cities, taxRates, paxTypes }: StoredLibrary) {
    const usable = tags.filter((it) => !it.archivedAt);
    this.#run = run;
    this.fares = faresIn(run.sheet);
    this.#tags = shelfOf(tags, (it) => `${it.kind} ${it.slug}`);
    this.#tagsByName = shelfOf(usable, (it) => `${it.kind} ${nameKey(it.name)}`);
    this.#cities = shelfOf(cities, (it) => it.code);
    this.#taxRates = shelfOf(taxRates, (it) => it.name);
    this.#paxTypes = shelfOf(paxTypes, (it) => it.code);
    this.kindOfTag = new Map(usable.map(({ id, kind }) => [id, kind]));
  }

  get paxTypes(): PaxType[] {
    return [...this.#paxTypes.values()].map(({ record }) => record);
  }

  #add<T extends { id: string }>(shelf: Shelf<T>, key: string, fields: Partial<T>): Draft<T> {
    const record = { id: newId(), workspaceId: this.#run.tx.workspace.id, archivedAt: null };
    const draft = new Draft({ ...record, ...fields } as unknown as T, true);
    shelf.set(key, draft);
    return draft;
  }

  #require(row: Row, column: Column, isDescribed: () => unknown, cause: string): void {
    this.#lastChecks.push(() => isDescribed() || row.refuse(column, cause));
  }

  tagId(row: Row, column: Column, kind: TagKind, name: string): string {
    const slug = slugFrom(name);
    const { record } =
      this.#tags.get(`${kind} ${name}`) ??
      this.#tagsByName.get(`${kind} ${nameKey(name)}`) ??
      this.#tags.get(`${kind} ${slug}`) ??
      this.#add(this.#tags, `${kind} ${slug}`, { kind, slug, name });
    if (record.archivedAt) row.refuse(column, `"${name}" is archived.`);
    return record.id;
  }

  /** `current` is what the trip has now, which it may keep though it is archived. */
  city(row: Row, current?: string | null): City | null | undefined {
    const { code, ...values } = row.pick(CITY);
    if (!code) return code === null ? null : undefined;
    const { timeZone } = this.#run.tx.workspace;
    let draft = this.#cities.get(code);
    if (!draft) {
      draft = this.#add(this.#cities, code, { code, timeZone });
      const { record } = draft;
      const cause = `there is no city "${code}". To create it, give City name and City country.`;
      this.#require(row, CITY.code, () => record.name && record.country, cause);
    }
    const { record } = draft.take(row, CITY, values);
    if (record.archivedAt && record.id !== current) row.refuse(CITY.code, `"${code}" is archived.`);
    return record;
  }

  taxRateId(row: Row, current?: string | null): string | null | undefined {
    const { name, rate: percent, included } = row.pick(TAX);
    if (name === null) return null;
    if (!name) return row.has(TAX) ? row.refuse(TAX.name, 'is required for a tax.') : undefined;
    let draft = this.#taxRates.get(name);
    if (!draft) {
      draft = this.#add(this.#taxRates, name, { name, included: true });
      const { record } = draft;
      const cause = `there is no tax rate "${name}". To create it, give Tax percent.`;
      this.#require(row, TAX.name, () => record.rate !== undefined, cause);
    }
    checkUnit(row, TAX.rate, '%');
    const rate = row.attempt(TAX, () => convert(percent, (it) => toRate(it, 'rate')));
    const { record } = draft.take(row, TAX, { rate, included });
    if (record.archivedAt && record.id !== current) row.refuse(TAX.name, `"${name}" is archived.`);
    return record.id;
  }

  /** Only a name makes a new pax type, so that a slip of the pen does not. */
  describePaxType(row: Row): void {
    const code = row.get(RATE.paxType);
    if (!code) return;
    const values = row.pick(PAX_TYPE);
    if (values.name && !this.#paxTypes.has(code)) {
      this.#add(this.#paxTypes, code, { code, takesPlace: true });
    }
    this.#paxTypes.get(code)?.take(row, PAX_TYPE, values);
  }

  async save(): Promise<void> {
    for (const check of this.#lastChecks.splice(0)) check();
    await this.#run.save('Tag', [...this.#tags.values()]);
    await this.#run.save('City', [...this.#cities.values()]);
    await this.#run.save('TaxRate', [...this.#taxRates.values()]);
    await this.#run.save('PaxType', [...this.#paxTypes.values()]);
  }
}
