// An availability is a departure.

import { bookingClosesAt, spanOf } from '../../domain/catalog/schedule.ts';
import { cheapest, type Fare } from '../../domain/octo/fares.ts';
import type { Days, Slot } from '../../domain/octo/slots.ts';
import { addDays, dayOf, daysBetween } from '../../platform/calendar.ts';
import { groupBy } from '../../platform/lists.ts';
import type { Asked } from './capabilities.ts';
import { withOffset } from './local-time.ts';
import { pickupsOf } from './pickups.ts';
import { pricingOf } from './pricing.ts';

export function utc(instant: Date): string {
  return `${instant.toISOString().slice(0, 19)}Z`;
}

/** Of one departure, or of all on a day. */
function roomOn(slots: Slot[]): object {
  const open = slots.filter((it) => it.isOpen);
  const total = (part: 'vacancies' | 'capacity'): number =>
    open.reduce((places, slot) => places + (slot[part] ?? Infinity), 0);
  const [vacancies, capacity] = [total('vacancies'), total('capacity')];
  const available = open.some((it) => it.hasRoom);
  const status = (): string => {
    if (!available) return open.length > 0 ? 'SOLD_OUT' : 'CLOSED';
    if (vacancies === Infinity) return 'FREESALE';
    return vacancies < capacity / 2 ? 'LIMITED' : 'AVAILABLE';
  };
  return {
    available,
    status: status(),
    vacancies: vacancies === Infinity ? null : vacancies,
    capacity: capacity === Infinity ? null : capacity,
    openingHours: [],
  };
}

function lowestBy<F extends Fare>(fares: F[], keyOf: (fare: F) => string): F[] {
  return [...groupBy(fares, keyOf).values()].flatMap((alike) => cheapest(alike) ?? []);
}

/** The lowest of each unit, of each extra and of the party. A calendar's names end in From. */
function pricesOn(slots: Slot[], asked: Asked, ending: '' | 'From'): object {
  if (!asked.pricing) return {};
  const extraFares = slots.flatMap((it) => it.extraFares);
  function extrasOf(unitId?: string): object {
    const own = extraFares.filter(({ unit }) => unit?.code === unitId);
    const prices = lowestBy(own, (it) => it.extraId).map((it) => ({
      extraId: it.extraId,
      ...pricingOf(it),
    }));
    return asked.extras ? { [`extraPricing${ending}`]: prices } : {};
  }
  const units = lowestBy(
    slots.flatMap((it) => it.unitFares),
    ({ unit }) => unit.code,
  );
  const party = cheapest(slots.flatMap((it) => it.fare ?? []));
  return {
    [`unitPricing${ending}`]: units.map((it) => ({
      unitId: it.unit.code,
      ...pricingOf(it),
      ...extrasOf(it.unit.code),
    })),
    [`pricing${ending}`]: party && pricingOf(party),
    ...extrasOf(),
  };
}

export function availabilityOf(slot: Slot, asked: Asked): object {
  const { departure } = slot;
  const { timeZone, durations } = departure.trip;
  return {
    id: departure.id,
    localDateTimeStart: withOffset(departure.startsAt, timeZone),
    localDateTimeEnd: withOffset(spanOf(departure, durations[0]).endsAt, timeZone),
    utcCutoffAt: utc(bookingClosesAt(departure)),
    allDay: false,
    ...roomOn([slot]),
    maxUnits: slot.isOpen ? slot.largestParty : 0,
    ...pricesOn([slot], asked, ''),
    ...(asked.content && { title: null }),
    ...(asked.pickups && pickupsOf(departure.trip, departure.startsAt)),
  };
}

/** Every day of the range. One with no departure is closed. */
export function calendarOf({ from, to }: Days, slots: Slot[], asked: Asked): object[] {
  const byDay = groupBy(slots, ({ departure }) => dayOf(departure.localStartsAt));
  return Array.from({ length: daysBetween(from, to) + 1 }, (_, at) => {
    const localDate = addDays(from, at);
    const own = byDay.get(localDate) ?? [];
    const onSale = own.filter((it) => it.isOpen && it.hasRoom);
    return { localDate, ...roomOn(own), ...pricesOn(onSale, asked, 'From') };
  });
}
