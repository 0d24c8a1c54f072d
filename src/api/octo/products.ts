// A product is a trip, an option a variant, and a unit a pax type.

import { type DepartureView, departuresOf } from '../../domain/catalog/find-departures.ts';
import { isAdult, isChild } from '../../domain/catalog/pax-types.ts';
import { textOf } from '../../domain/catalog/texts.ts';
import type { TripView } from '../../domain/catalog/trip-view.ts';
import { paxTypesOf } from '../../domain/catalog/trip-view.ts';
import { termsOf } from '../../domain/catalog/variant-terms.ts';
import type { Context } from '../../domain/context/context.ts';
import { agesOf } from '../../domain/octo/ages.ts';
import { askedOfGuests } from '../../domain/octo/confirm-reservation.ts';
import { extrasOf, isPerPerson } from '../../domain/octo/extras.ts';
import {
  cheapest,
  type Fare,
  lowestFareOf,
  partySizesOf,
  unitFareOf,
} from '../../domain/octo/fares.ts';
import { optionsOf, ownPricesOf, unitsOf } from '../../domain/octo/offering.ts';
import type { Listing } from '../../domain/partners/catalog.ts';
import { bookingDayOf } from '../../domain/pricing/basket.ts';
import { rateCriteriaOf } from '../../domain/pricing/price.ts';
import { ratesInForce, ratesOn } from '../../domain/pricing/rate-choice.ts';
import { timeOf } from '../../platform/calendar.ts';
import type { PaxType, Rate } from '../../platform/database/client.ts';
import { groupBy, unique } from '../../platform/lists.ts';
import type { Asked } from './capabilities.ts';
import { optionContentOf, productContentOf } from './content.ts';
import { extraOf, internalNameOf, OLDEST } from './extras.ts';
import { pickupsOf } from './pickups.ts';
import { pricingOf } from './pricing.ts';
import { questionsOf } from './questions.ts';

const UNIT_TYPES = ['ADULT', 'YOUTH', 'CHILD', 'INFANT', 'FAMILY', 'SENIOR', 'STUDENT', 'MILITARY'];
const NAMES = ['firstName', 'lastName'];

export const DELIVERY_METHODS = ['TICKET'];

/** Where no notice is long enough: the standard has no word for "never". */
const NEVER = [3650, 'day'] as const;

/** The last deadline for a full refund. Resellers promise it to guests as free cancellation. */
function noticeOf({ variant }: Listing): readonly [amount: number, unit: string] {
  const deadlines = termsOf(variant)
    .refundTiers.filter((it) => Number(it.refundPercent) === 100)
    .map((it) => it.minutesBefore);
  if (deadlines.length === 0) return NEVER;
  const minutes = Math.min(...deadlines);
  return minutes % 60 === 0 ? [minutes / 60, 'hour'] : [minutes, 'minute'];
}

function cutoffOf(listing: Listing): object {
  const [amount, unit] = noticeOf(listing);
  return {
    cancellationCutoff: `${amount} ${unit}${amount === 1 ? '' : 's'}`,
    cancellationCutoffAmount: amount,
    cancellationCutoffUnit: unit,
  };
}

function companionsOf(unit: PaxType, all: PaxType[], { childrenNeedAdult }: TripView): PaxType[] {
  if (childrenNeedAdult && isChild(unit)) return all.filter(isAdult);
  return unit.takesPlace ? [] : all.filter((it) => it.takesPlace);
}

function unitOf(unit: PaxType, all: PaxType[], trip: TripView): object {
  const { code, name, takesPlace } = unit;
  const { minAge, maxAge } = agesOf(unit, all);
  return {
    id: code,
    internalName: name,
    reference: code,
    type: UNIT_TYPES.includes(code) ? code : 'OTHER',
    restrictions: {
      minAge: minAge ?? 0,
      maxAge: maxAge ?? Math.max(OLDEST, minAge ?? 0),
      idRequired: false,
      minQuantity: null,
      maxQuantity: null,
      paxCount: takesPlace ? 1 : 0,
      accompaniedBy: companionsOf(unit, all, trip).map((it) => it.code),
    },
  };
}

/** Each set of rates that some upcoming departure is sold at. With nothing on sale, all rates. */
function priceListsOnSale(
  { trip, variant }: Listing,
  departures: DepartureView[],
  today: string,
  paxTypes: PaxType[],
): Rate[][] {
  const byCurrency = groupBy(variant.rates, (it) => it.currency);
  const applying = [...byCurrency.keys()].flatMap((currency) =>
    departures
      .filter((it) => !it.closed)
      .map((it) => ratesOn(variant, rateCriteriaOf(it, today, currency, trip.durations[0]))),
  );
  const distinct = new Map(applying.map((rates) => [rates.map(({ id }) => id).join(), rates]));
  const onSale = [...distinct.values()].filter((rates) => rates.length > 0);
  return onSale.length > 0
    ? onSale.map((rates) => ratesInForce(rates, paxTypes))
    : [...byCurrency.values()];
}

/** The lowest in each currency. */
function pricingFrom(lists: Rate[][], lowest: (rates: Rate[]) => Fare | undefined): object {
  const byCurrency = groupBy(
    lists.flatMap((it) => lowest(it) ?? []),
    (it) => it.currency,
  );
  return {
    pricingFrom: [...byCurrency.values()].flatMap((it) => cheapest(it) ?? []).map(pricingOf),
  };
}

async function optionOf(ctx: Context, listing: Listing, asked: Asked): Promise<object> {
  const { trip, variant } = listing;
  const units = await unitsOf(ctx, listing);
  const netPrices = await ownPricesOf(ctx);
  const departures = await departuresOf(ctx, trip);
  const times = unique(departures.map((it) => timeOf(it.localStartsAt)));
  const [today, paxTypes] = [bookingDayOf(ctx), await paxTypesOf(ctx)];
  const required = askedOfGuests(ctx, trip).flatMap((it) => (it === 'fullName' ? NAMES : it));
  const perUnit = isPerUnit(trip);

  const onSale = new Map(
    [listing, ...extrasOf(trip)].map((it) => [
      it.variant.id,
      priceListsOnSale(it, departures, today, paxTypes),
    ]),
  );
  const { least, most } = partySizesOf(trip, onSale.get(variant.id)?.flat() ?? []);
  /** For one of a unit or, with none, for a party. */
  function pricesOf(sold: Listing, unit?: PaxType): object {
    if (!asked.pricing) return {};
    return pricingFrom(onSale.get(sold.variant.id) ?? [], (alike) =>
      unit ? unitFareOf(sold, alike, unit, netPrices) : lowestFareOf(sold, alike, netPrices),
    );
  }
  function extrasFor(unit?: PaxType): object {
    if (!asked.extras) return {};
    const own = extrasOf(trip).filter((it) =>
      unit ? isPerPerson(it) && unitFareOf(it, it.variant.rates, unit) : !isPerPerson(it),
    );
    return { extras: own.map((it) => ({ ...extraOf(ctx, it, asked), ...pricesOf(it, unit) })) };
  }

  return {
    id: variant.id,
    internalName: internalNameOf(listing),
    reference: null,
    availabilityLocalStartTimes: times.length > 0 ? times.toSorted() : ['00:00'],
    ...cutoffOf(listing),
    requiredContactFields: NAMES,
    restrictions: { minUnits: least, maxUnits: most },
    units: units.map((unit) => ({
      ...unitOf(unit, units, trip),
      requiredContactFields: required,
      ...(perUnit && pricesOf(listing, unit)),
      ...(asked.content && { title: textOf(ctx, unit, 'name'), features: [] }),
      ...extrasFor(unit),
      ...(asked.questions && questionsOf(listing, 'ALL_CUSTOMER')),
    })),
    ...(!perUnit && pricesOf(listing)),
    ...(asked.content && optionContentOf(ctx, listing)),
    ...extrasFor(),
    ...(asked.pickups && pickupsOf(trip)),
    ...(asked.questions && questionsOf(listing, 'PRIMARY_CUSTOMER')),
  };
}

/** Only then do the prices of a party's units add up to its total, or for a named party to more. */
function isPerUnit(trip: TripView): boolean {
  return optionsOf(trip).every(isPerPerson);
}

export async function productOf(ctx: Context, trip: TripView, asked: Asked): Promise<object> {
  const listings = optionsOf(trip);
  const isInstant = listings.every(({ variant }) => termsOf(variant).instantConfirmation);
  const { currency, language } = ctx.workspace;
  const options = await Promise.all(listings.map((it) => optionOf(ctx, it, asked)));
  return {
    id: trip.id,
    internalName: trip.name,
    reference: trip.slug,
    locale: language,
    timeZone: trip.timeZone,
    allowFreesale: false,
    instantConfirmation: isInstant,
    instantDelivery: isInstant,
    availabilityRequired: true,
    availabilityType: 'START_TIME',
    deliveryFormats: ['QRCODE', 'CODE128', 'PDF_URL'],
    deliveryMethods: DELIVERY_METHODS,
    redemptionMethod: 'DIGITAL',
    options: options.map((option, at) => ({ ...option, default: at === 0 })),
    ...(asked.content && productContentOf(ctx, trip)),
    ...(asked.pricing && {
      defaultCurrency: currency,
      availableCurrencies: unique([
        currency,
        ...listings.flatMap(({ variant }) => variant.rates.map((it) => it.currency)),
      ]),
      pricingPer: isPerUnit(trip) ? 'UNIT' : 'BOOKING',
    }),
  };
}
