// The prices that some rows give.
import type { Row } from '../../platform/csv/row.ts';
import type { Rate } from '../../platform/database/client.ts';
import { rateKey, rateRow } from '../catalog/rates.ts';
import type { Context } from '../context/context.ts';
import { Draft } from './draft.ts';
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

  describe(row: Row, variantId: string, departureId?: string): void {
    const { price, basis = 'PER_PERSON', ...narrowing } = row.pick(RATE);
    if (!price) {
      row.refuse(RATE.price, 'is required beside the other columns of a rate.');
      return;
    }
    const { paxTypes } = this.#library;
    const scope = { variantId, departureId, currency: this.#currency, paxTypes };
    const rate = row.attempt(RATE, () => rateRow({ ...narrowing, price, basis }, scope, ''));
    if (!rate) return;
    checkUnit(row, RATE.price, rate.currency);
    const key = rateKey(rate);
    const draft = this.#drafts.get(key) ?? new Draft(rate, true);
    this.#drafts.set(key, draft.take(row, RATE, { price: rate.price }));
  }
}
