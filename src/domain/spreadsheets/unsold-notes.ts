// What an import adds that nobody could book, or that anybody could book without limit. Both are
// allowed, and both are what a misread heading leads to.
import { dayOf } from '../../platform/calendar.ts';
import { quoted } from '../../platform/csv/problems.ts';
import type { Rate } from '../../platform/database/client.ts';
import { groupBy } from '../../platform/lists.ts';
import type { DepartureDraft, Slot } from './departure-drafts.ts';
import type { Draft } from './draft.ts';
import type { ImportRun } from './import-run.ts';
import type { ProductDrafts } from './product-drafts.ts';
import { DEPARTURE, PRODUCT, RATE } from './trip-columns.ts';
import type { TripDraft } from './trip-drafts.ts';

const MOST_NAMED = 10;

const FINDINGS = {
  duration:
    'Cannot be sold, as the price is for a "Duration" in days that "Durations" does not offer ' +
    '(if that column is the length, map it to "Length in hours", in days or in minutes)',
  unpriced: 'Cannot be sold, as a new departure has no price',
  undated: 'Cannot be sold, as there is no departure to come',
  unlimited: 'No limit on places, as the file has no column "Capacity"',
};

interface Offer {
  trip: TripDraft['record'];
  /** Its rates for all departures. */
  rates: Rate[];
  found: Set<keyof typeof FINDINGS>;
}

const isOffered = ({ duration }: Rate, { trip }: Offer): boolean =>
  !duration || trip.durations.includes(duration);

export class UnsoldNotes {
  readonly #run: ImportRun;
  readonly #found = new Map<keyof typeof FINDINGS, { names: string[]; count: number }>();
  /** The trips of the present batch, by id. */
  #offers = new Map<string, Offer>();

  constructor(run: ImportRun) {
    this.#run = run;
  }

  #add(finding: keyof typeof FINDINGS, { trip, found }: Offer): void {
    if (found.size === found.add(finding).size) return;
    const { names, count } = this.#found.get(finding) ?? { names: [], count: 0 };
    if (count < MOST_NAMED) names.push(quoted(trip.name ?? trip.slug));
    this.#found.set(finding, { names, count: count + 1 });
  }

  #noteRates(rates: Draft<Rate>[], offer: Offer): void {
    if (rates.some((it) => it.isNew && !isOffered(it.record, offer))) this.#add('duration', offer);
  }

  /** Before the batch is saved. `slots` has the departures of each trip. */
  noteTrips(trips: TripDraft[], slots: Slot[][], parts: ProductDrafts, all: Draft<Rate>[]): void {
    const now = this.#run.tx.clock.now();
    const byVariant = groupBy(all, ({ record }) => record.variantId);
    this.#offers = new Map();
    for (const [index, { record: trip, isNew }] of trips.entries()) {
      const rates = [...parts.products.of(trip.id).values()]
        .flatMap(({ record }) => [...parts.variants.of(record.id).values()])
        .flatMap(({ record }) => byVariant.get(record.id) ?? []);
      const offer: Offer = { trip, rates: rates.map((it) => it.record), found: new Set() };
      this.#offers.set(trip.id, offer);
      this.#noteRates(rates, offer);
      if (isNew && !slots[index]?.some(({ start }) => start.startsAt > now)) {
        this.#add('undated', offer);
      }
    }
  }

  /** Before they are saved, with their own rates. */
  noteDepartures(departures: DepartureDraft[], rates: Draft<Rate>[]): void {
    const { sheet, tx } = this.#run;
    const byDeparture = groupBy(rates, ({ record }) => record.departureId);
    const hasLimits = sheet.has(DEPARTURE.capacity) || sheet.has(PRODUCT.capacity);
    for (const { record, isNew } of departures) {
      const offer = this.#offers.get(record.tripId);
      if (!offer || record.closed || record.startsAt <= tx.clock.now()) continue;
      const own = byDeparture.get(record.id) ?? [];
      this.#noteRates(own, offer);
      if (!isNew) continue;
      const day = dayOf(record.localStartsAt);
      const isValid = (it: Rate): boolean =>
        (it.validFrom ?? day) <= day && (it.validTo ?? day) >= day;
      if (!own.some((it) => isValid(it.record)) && !offer.rates.some(isValid)) {
        this.#add('unpriced', offer);
      }
      if (!hasLimits) this.#add('unlimited', offer);
    }
  }

  /** One for each kind of finding. */
  get notes(): string[] {
    const notes = [...this.#found].map(([finding, { names, count }]) => {
      const more = count > names.length ? ` and ${count - names.length} more` : '';
      return `${FINDINGS[finding]}: ${names.join(', ')}${more}.`;
    });
    if (this.#found.has('unlimited') && this.#run.sheet.has(RATE.maxPax)) {
      notes.push(
        '"Max pax" is the largest party that a price is for. For places, map it to "Capacity".',
      );
    }
    return notes;
  }
}
