// The trips file. A row names a trip, and may add a departure, a product and a price to it.

import { z } from 'zod';
import { type Column, column } from '../../platform/csv/columns.ts';
import { RateBasis, TripVisibility } from '../../platform/database/client.ts';
import { code, decimal, line, list } from '../../platform/input.ts';
import { cityInput } from '../catalog/cities.ts';
import { departureChanges } from '../catalog/departures.ts';
import { paxTypeInput } from '../catalog/pax-types.ts';
import { productGroupInput } from '../catalog/product-groups.ts';
import { tripProductInput } from '../catalog/products.ts';
import { rateBasis, rateInput } from '../catalog/rates.ts';
import { weekday } from '../catalog/recurrence.ts';
import { taxRateInput } from '../catalog/tax-rates.ts';
import { tripFields } from '../catalog/trip-input.ts';
import { variantInput } from '../catalog/variants.ts';
import { tripVisibility } from '../catalog/visibility.ts';

const trip = tripFields.shape;
const product = tripProductInput.shape;
const group = productGroupInput.shape;
const variant = variantInput.shape;
const rate = rateInput.shape;

/** "per group" and "Group" are PER_GROUP. */
const basis = z
  .string()
  .transform((it) => `PER_${it.toUpperCase().replace(/^PER[\s_-]*/, '')}`)
  .refine((it) => it in RateBasis, 'must be per person, per group or per booking.')
  .pipe(rateBasis as z.ZodType<RateBasis, string>);

/** "staff only" and "Staff-only" are STAFF_ONLY. */
const visibility = z
  .string()
  .transform((it) => it.toUpperCase().replace(/[\s-]+/g, '_'))
  .refine((it) => it in TripVisibility, 'must be public, staff only or draft.')
  .pipe(tripVisibility as z.ZodType<TripVisibility, string>);

/** "Sat" and "saturday" are SATURDAY. */
const dayOfWeek = z
  .string()
  .transform((it) =>
    weekday.options.find((day) => it.length > 1 && day.startsWith(it.toUpperCase())),
  )
  .pipe(z.enum(weekday.options, 'must be days of the week, such as Sat, Sun.'));

const MEMBER = /^(\d{1,3})(?:\s*[-–]\s*(\d{1,3}))?\s+(\S+)$/;

/** "2 ADULT", or "1-2 CHILD". */
const member = z
  .string()
  .regex(MEMBER, 'must be written as 2 ADULT, 1-2 CHILD.')
  .transform((it) => {
    const [, min, max = min, paxType = ''] = MEMBER.exec(it) ?? [];
    return { paxType, min: Number(min), max: Number(max) };
  });

export const TRIP = {
  slug: column('Slug', trip.slug, 'Trip slug'),
  name: {
    ...column('Name', trip.name, 'Trip', 'Trip name', 'Title', 'Tour'),
    standIns: [
      'Tour name',
      'Activity name',
      'Experience',
      'Ferð',
      'Heiti',
      'Nafn',
      'Nom',
      'Nombre',
    ],
  },
  code: column('Code', trip.code, 'Trip code'),
  visibility: column('Visibility', visibility.optional()),
  description: {
    ...column('Description', trip.description, 'Trip description'),
    standIns: ['Lýsing', 'Beschreibung', 'Descripción'],
  },
  meetingPoint: column('Meeting point', trip.meetingPoint),
  timeZone: column('Time zone', trip.timeZone),
  length: {
    ...column('Length in days', trip.length, 'Length', 'Days'),
    standIns: ['Length (days)', 'Duration (days)', 'Duration in days'],
    vague: ['Length'],
  },
  lengthInMinutes: {
    ...column('Length in minutes', trip.lengthInMinutes, 'Minutes'),
    standIns: ['Length (minutes)', 'Duration (minutes)', 'Duration (min)', 'Duration in minutes'],
  },
  durations: column('Durations', trip.durations),
  bookingCutoffInDays: column('Booking cut-off in days', trip.bookingCutoffInDays),
  bookingCutoffInMinutes: column('Booking cut-off in minutes', trip.bookingCutoffInMinutes),
  minPartySize: column('Min party size', trip.minPartySize),
  maxPartySize: column('Max party size', trip.maxPartySize),
  childrenNeedAdult: column('Children need adult', trip.childrenNeedAdult),
  termsAndConditions: column('Terms and conditions', trip.termsAndConditions),
  waiver: column('Waiver', trip.waiver),
  allowDeposit: column('Allow deposit', trip.allowDeposit),
  depositDayCount: column('Deposit day count', trip.depositDayCount),
};

/** Another way to give the length in minutes. */
export const HOURS: Column<string | undefined> = {
  ...column('Length in hours', decimal.optional()),
  standIns: ['Hours', 'Length (hours)', 'Duration (hours)', 'Duration (h)', 'Duration in hours'],
  unit: 'hours',
};

export const DEPOSIT = {
  depositPercent: { ...column('Deposit percent', trip.depositPercent), unit: '%' as const },
  depositAmount: column('Deposit amount', trip.depositAmount),
};

/** By slug or by name. */
export const TAGS = {
  category: column('Category', line(100).nullable()),
  series: column('Series', line(100).nullable()),
  labels: column('Labels', list(line(100)), 'Label', 'Tags'),
  collections: column('Collections', list(line(100)), 'Collection'),
};

export const CITY = {
  code: column('City', trip.city, 'City code'),
  name: column('City name', cityInput.shape.name),
  country: column('City country', cityInput.shape.country),
  timeZone: column('City time zone', cityInput.shape.timeZone),
};

export const START = {
  date: {
    ...column('Departure', z.string(), 'Departure date', 'Date', 'Starts at'),
    standIns: ['Start date', 'Brottför', 'Dagsetning', 'Datum', 'Départ', 'Fecha'],
    kind: 'date',
  },
  time: {
    ...column('Time', z.string(), 'Departure time', 'Start time'),
    standIns: ['Tími', 'Klukkan', 'Uhrzeit', 'Heure', 'Hora'],
    kind: 'time',
  },
} satisfies Record<string, Column<string>>;

export const DEPARTURE = {
  capacity: {
    ...column('Capacity', departureChanges.shape.capacity, 'Departure capacity', 'Places'),
    standIns: [
      ...[
        'Seats',
        'Spots',
        'Spaces',
        'Max capacity',
        'Max seats',
        'Max guests',
        'Max participants',
      ],
      ...['Sæti', 'Plätze', 'Kapazität', 'Capacité', 'Plazas', 'Capacidad'],
    ],
  },
  closed: column('Closed', departureChanges.shape.closed),
};

export const GROUP = {
  name: column('Group', group.name.nullable(), 'Product group'),
  description: column('Group description', group.description),
  minChoices: column('Group min choices', group.minChoices),
  maxChoices: column('Group max choices', group.maxChoices),
  position: column('Group position', group.position),
};

export const PRODUCT = {
  name: column('Product', product.name, 'Product name'),
  description: column('Product description', product.description),
  capacity: column('Product capacity', product.capacity),
  maxQuantity: column('Product max quantity', product.maxQuantity),
  position: column('Product position', product.position),
};

export const TAX = {
  name: column('Tax', taxRateInput.shape.name.nullable(), 'Tax name'),
  rate: { ...column('Tax percent', taxRateInput.shape.percent), unit: '%' as const },
  included: column('Tax included', taxRateInput.shape.included),
};

export const VARIANT = {
  name: column('Variant', variant.name, 'Variant name'),
  description: column('Variant description', variant.description),
  position: column('Variant position', variant.position),
};

const currency = column('Currency', rate.currency);

export const RATE = {
  paxType: column('Pax type', code.optional()),
  price: {
    ...column('Price', rate.price.optional()),
    standIns: ['Price per person', 'Verð', 'Preis', 'Prix', 'Precio'],
    unit: currency,
  },
  currency,
  basis: column('Basis', basis.optional()),
  minPax: column('Min pax', rate.minPax),
  maxPax: column('Max pax', rate.maxPax),
  duration: column('Duration', rate.duration),
  validFrom: column('Valid from', rate.validFrom),
  validTo: column('Valid to', rate.validTo, 'Valid until'),
  weekdays: column('Rate weekdays', list(dayOfWeek, 7)),
  timeFrom: { ...column('Rate time from', rate.timeFrom), kind: 'time' as const },
  timeTo: { ...column('Rate time to', rate.timeTo), kind: 'time' as const },
  minDaysAhead: column('Min days ahead', rate.minDaysAhead),
  party: column('Rate party', list(member, 20)),
};

export const PAX_TYPE = {
  name: column('Pax type name', paxTypeInput.shape.name),
  takesPlace: column('Pax type takes place', paxTypeInput.shape.takesPlace),
};

const FIRST = [
  ...[TRIP.slug, TRIP.name, START.date, DEPARTURE.capacity, DEPARTURE.closed],
  ...[PRODUCT.name, VARIANT.name, ...Object.values(RATE)],
];

const DETAILS = [TRIP, DEPOSIT, TAGS, CITY, PRODUCT, TAX, GROUP, VARIANT, PAX_TYPE];

/** As an export has them: what is edited most comes first. */
export const TRIP_COLUMNS: Column[] = [
  ...new Set<Column>([...FIRST, ...DETAILS.flatMap((it) => Object.values(it))]),
];
