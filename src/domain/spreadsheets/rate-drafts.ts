// The prices that some rows give.

import type { Row } from '../../platform/csv/row.ts';
import type { Rate } from '../../platform/database/client.ts';
import { parse } from '../../platform/input.ts';
import { partyMembers } from '../catalog/named-party.ts';
import { rateKey, rateRow } from '../catalog/rates.ts';
import type { Context } from '../context/context.ts';
import { overriddenFares, warningOf } from '../pricing/rate-warnings.ts';
import { Draft } from './draft.ts';
import type { FareColumn } from './fare-columns.ts';
import type { LibraryDrafts } from './library-drafts.ts';
import { RATE } from './trip-columns.ts';
import { checkUnit } from './units.ts';

export class RateDrafts {
  readonly #drafts: Map<string, Draft<Rate>>;
  readonly #currency: string;
  readonly #library: LibraryDrafts;

  constructor({ workspace }: Context, library: LibraryDrafts, stored: Rate[]) {
    this.#drafts = new Map(stored.map((rate) => [rateKey(rate), new Draft(rate)]));
    this.#currency = workspace.currency;
    this.#library = library;
  }

  get all(): Draft<Rate>[] {
    return [...this.#drafts.values()];
  }

  /** Of the fares that these rows override, or give in vain. `general` are those for all departures. */
  warnings(general: readonly Draft<Rate>[] = []): string[] {
    const rows = new Map(this.all.map(({ record, givenIn }) => [record, givenIn.price]));
    const rates = [...general, ...this.all].map(({ record }) => record);
    return overriddenFares(rates, this.#library.paxTypes).flatMap((it) => {
      const row = rows.get(it.rate) ?? rows.get(it.own);
      return row ? `Row ${row}: ${warningOf(it)}` : [];
    });
  }

  describe(row: Row, variantId: string, departureId?: string): void {
    const fares: FareColumn[] = [RATE.price, ...this.#library.fares];
    const priced = fares.filter((it) => row.get(it));
    if (priced.length === 0) {
      row.refuse(RATE.price, 'is required beside the other columns of a rate.');
    }
    const { paxTypes } = this.#library;
    const scope = { variantId, departureId, currency: this.#currency, paxTypes };
    for (const column of priced) {
      const columns = { ...RATE, price: column };
      const { price = '', ...narrowing } = row.pick(columns);
      narrowing.paxType = column.paxType ?? narrowing.paxType;
      const rate = row.attempt(columns, () => {
        const party = parse(partyMembers.optional(), narrowing.party, 'party');
        return rateRow({ ...narrowing, price, party }, scope, '');
      });
      if (!rate) continue;
      checkUnit(row, column, rate.currency);
      const key = rateKey(rate);
      const draft = this.#drafts.get(key) ?? new Draft(rate, true);
      this.#drafts.set(key, draft.take(row, columns, { price: rate.price }));
    }
  }
}
