// A product is a trip, an option a variant, and a unit a pax type.
import { type DepartureView, departuresOf } from '../../domain/catalog/find-departures.ts';
import type { TripView } from '../../domain/catalog/trip-view.ts';
import { termsOf } from '../../domain/catalog/variant-terms.ts';
import type { Context } from '../../domain/context/context.ts';
import { askedOfGuests } from '../../domain/octo/confirm-reservation.ts';
import { cheapest, type Fare, fareOf, unitFareOf } from '../../domain/octo/fares.ts';
import { optionsOf, ownPricesOf, unitsOf } from '../../domain/octo/offering.ts';
import type { Listing } from '../../domain/partners/catalog.ts';
import { rateCriteriaOf } from '../../domain/pricing/price.ts';
import { appliesOn } from '../../domain/pricing/rate-choice.ts';
import { MAX_PARTICIPANTS } from '../../domain/pricing/selection.ts';
import { timeOf } from '../../platform/calendar.ts';
import type { PaxType, Rate } from '../../platform/database/client.ts';
import { groupBy, unique } from '../../platform/lists.ts';
import { pricingOf } from './pricing.ts';

const UNIT_TYPES = ['ADULT', 'YOUTH', 'CHILD', 'INFANT', 'FAMILY', 'SENIOR', 'STUDENT', 'MILITARY'];
const NAMES = ['firstName', 'lastName'];

export const DELIVERY_METHODS = ['TICKET'];

/** With no refund tiers, no notice is long enough: the standard has no word for "never". */
const NEVER = [3650, 'day'] as const;

function noticeOf({ variant }: Listing): readonly [amount: number, unit: string] {
  const deadlines = termsOf(variant).refundTiers.map((it) => it.minutesBefore);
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

function unitOf({ code, name, minAge, maxAge, takesPlace }: PaxType, all: PaxType[]): object {
  return {
    id: code,
    internalName: name,
    reference: code,
    type: UNIT_TYPES.includes(code) ? code : 'OTHER',
    restrictions: {
      minAge: minAge ?? 0,
      maxAge: maxAge ?? 120,
      idRequired: false,
      minQuantity: null,
      maxQuantity: null,
      paxCount: takesPlace ? 1 : 0,
      accompaniedBy: takesPlace ? [] : all.filter((it) => it.takesPlace).map((it) => it.code),
    },
  };
}

/** Those that some upcoming departure is sold at. With nothing on sale, all of them. */
function ratesOnSale({ trip, variant }: Listing, departures: DepartureView[]): Rate[] {
  const open = departures.filter((it) => !it.closed);
  const onSale = variant.rates.filter((rate) =>
    open.some((it) => appliesOn(rate, rateCriteriaOf(it, rate.currency, trip.durations[0]))),
  );
  return onSale.length > 0 ? onSale : variant.rates;
}

/** A booking fee is no fare, unless there is nothing else. */
function withoutFees(rates: Rate[]): Rate[] {
  const fares = rates.filter(({ basis }) => basis !== 'PER_BOOKING');
  return fares.length > 0 ? fares : rates;
}

function partySizesOf(rates: Rate[]): object {
  const fares = rates.filter(({ basis }) => basis !== 'PER_BOOKING');
  if (fares.length === 0) return { minUnits: 1, maxUnits: MAX_PARTICIPANTS };
  return {
    minUnits: Math.min(...fares.map((it) => it.minPax ?? 1)),
    maxUnits: Math.max(...fares.map((it) => it.maxPax ?? MAX_PARTICIPANTS)),
  };
}

/** The lowest in each currency. */
function pricingFrom(rates: Rate[], lowest: (alike: Rate[]) => Fare | undefined): object {
  const byCurrency = [...groupBy(rates, (it) => it.currency).values()];
  return { pricingFrom: byCurrency.flatMap((it) => lowest(it) ?? []).map(pricingOf) };
}

async function optionOf(ctx: Context, listing: Listing, priced: boolean): Promise<object> {
  const { trip, product, variant } = listing;
  const units = await unitsOf(ctx, listing);
  const netPrices = await ownPricesOf(ctx);
  const departures = await departuresOf(ctx, trip);
  const times = unique(departures.map((it) => timeOf(it.localStartsAt)));
  const rates = ratesOnSale(listing, departures);
  const asked = askedOfGuests(ctx, trip).flatMap((it) => (it === 'fullName' ? NAMES : it));
  const perUnit = isPerUnit(trip);
  const unitPrices = (unit: PaxType): object =>
    pricingFrom(rates, (alike) => unitFareOf(listing, alike, unit, netPrices));
  const partyPrices = (): object =>
    pricingFrom(withoutFees(rates), (alike) =>
      cheapest(alike.map((rate) => fareOf(listing, rate, netPrices))),
    );
  return {
    id: variant.id,
    internalName: product.variants.length > 1 ? `${product.name}: ${variant.name}` : product.name,
    reference: null,
    availabilityLocalStartTimes: times.length > 0 ? times.toSorted() : ['00:00'],
    ...cutoffOf(listing),
    requiredContactFields: NAMES,
    restrictions: partySizesOf(rates),
    units: units.map((unit) => ({
      ...unitOf(unit, units),
      requiredContactFields: asked,
      ...(priced && perUnit && unitPrices(unit)),
    })),
    ...(priced && !perUnit && partyPrices()),
  };
}

/** Only then do the prices of a party's units add up to its total. */
function isPerUnit(trip: TripView): boolean {
  return optionsOf(trip).every(({ variant }) =>
    variant.rates.every((it) => it.basis === 'PER_PERSON'),
  );
}

export async function productOf(ctx: Context, trip: TripView, priced: boolean): Promise<object> {
  const listings = optionsOf(trip);
  const isInstant = listings.every(({ variant }) => termsOf(variant).instantConfirmation);
  const { currency, language } = ctx.workspace;
  const options = await Promise.all(listings.map((it) => optionOf(ctx, it, priced)));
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
    ...(priced && {
      defaultCurrency: currency,
      availableCurrencies: unique([
        currency,
        ...listings.flatMap(({ variant }) => variant.rates.map((it) => it.currency)),
      ]),
      pricingPer: isPerUnit(trip) ? 'UNIT' : 'BOOKING',
    }),
  };
}
