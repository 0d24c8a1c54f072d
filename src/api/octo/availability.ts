// An availability is a departure.
import { bookingClosesAt, spanOf } from '../../domain/catalog/schedule.ts';
import { cheapest } from '../../domain/octo/fares.ts';
import type { Days, Slot } from '../../domain/octo/slots.ts';
import { addDays, dayOf, daysBetween, localTimeOf } from '../../platform/calendar.ts';
import { MINUTE } from '../../platform/clock.ts';
import { groupBy } from '../../platform/lists.ts';
import { pricingOf } from './pricing.ts';

export function utc(instant: Date): string {
  return `${instant.toISOString().slice(0, 19)}Z`;
}

function withOffset(instant: Date, timeZone: string): string {
  const local = localTimeOf(instant, timeZone);
  const minutes = Math.round((Date.parse(`${local}Z`) - instant.getTime()) / MINUTE);
  const offset = new Date(Math.abs(minutes) * MINUTE).toISOString().slice(11, 16);
  return `${local}:00${minutes < 0 ? '-' : '+'}${offset}`;
}

/** Of one departure, or of all on a day. */
function roomOn(slots: Slot[]): { vacancies: number | null } & Record<string, unknown> {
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

/** The lowest of each unit, and of the party. */
function pricesOn(slots: Slot[]): [units: object[], party?: object] {
  const byUnit = groupBy(
    slots.flatMap((it) => it.unitFares),
    ({ unit }) => unit.code,
  );
  const units = [...byUnit.values()].flatMap((fares) => cheapest(fares) ?? []);
  const party = cheapest(slots.flatMap((it) => it.fare ?? []));
  return [
    units.map((it) => ({ unitId: it.unit.code, ...pricingOf(it) })),
    party && pricingOf(party),
  ];
}

export function availabilityOf(slot: Slot, priced: boolean): object {
  const { departure } = slot;
  const { timeZone, durations } = departure.trip;
  const room = roomOn([slot]);
  const [unitPricing, pricing] = pricesOn([slot]);
  return {
    id: departure.id,
    localDateTimeStart: withOffset(departure.startsAt, timeZone),
    localDateTimeEnd: withOffset(spanOf(departure, durations[0]).endsAt, timeZone),
    utcCutoffAt: utc(bookingClosesAt(departure)),
    allDay: false,
    ...room,
    maxUnits: room.vacancies,
    ...(priced && { unitPricing, pricing }),
  };
}

/** Every day of the range. One with no departure is closed. */
export function calendarOf({ from, to }: Days, slots: Slot[], priced: boolean): object[] {
  const byDay = groupBy(slots, ({ departure }) => dayOf(departure.localStartsAt));
  return Array.from({ length: daysBetween(from, to) + 1 }, (_, at) => {
    const localDate = addDays(from, at);
    const own = byDay.get(localDate) ?? [];
    const [unitPricingFrom, pricingFrom] = pricesOn(own.filter((it) => it.isOpen && it.hasRoom));
    return { localDate, ...roomOn(own), ...(priced && { unitPricingFrom, pricingFrom }) };
  });
}
