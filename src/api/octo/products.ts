// A product is a trip, an option a variant, and a unit a pax type.
import { departuresOf } from '../../domain/catalog/find-departures.ts';
import type { TripView } from '../../domain/catalog/trip-view.ts';
import { termsOf } from '../../domain/catalog/variant-terms.ts';
import type { Context } from '../../domain/context/context.ts';
import type { Listing } from '../../domain/partners/catalog.ts';
import { MAX_PARTICIPANTS } from '../../domain/pricing/selection.ts';
import { askedOfGuests } from '../../domain/reservations/confirm-reservation.ts';
import { cheapest, type Fare, fareOf, unitFareOf } from '../../domain/reservations/fares.ts';
import { optionsOf, ownPricesOf, unitsOf } from '../../domain/reservations/offering.ts';
import { timeOf } from '../../platform/calendar.ts';
import type { PaxType, Rate } from '../../platform/database/client.ts';
import { groupBy, unique } from '../../platform/lists.ts';
import { pricingOf } from './pricing.ts';

const UNIT_TYPES = ['ADULT', 'YOUTH', 'CHILD', 'INFANT', 'FAMILY', 'SENIOR', 'STUDENT', 'MILITARY'];
const NAMES = ['firstName', 'lastName'];

export const DELIVERY_METHODS = ['TICKET'];

/** With no refund tiers, no notice is long enough: the standard has no word for "never". */
const NEVER = 3650 * 24 * 60;

function cutoffOf({ variant }: Listing): object {
  const deadlines = termsOf(variant).refundTiers.map((it) => it.minutesBefore);
  const minutes = deadlines.length > 0 ? Math.min(...deadlines) : NEVER;
  const [amount, unit] =
    minutes === NEVER
      ? [minutes / 1440, 'day']
      : minutes % 60 === 0
        ? [minutes / 60, 'hour']
        : [minutes, 'minute'];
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

async function optionOf(ctx: Context, listing: Listing, priced: boolean): Promise<object> {
  const { trip, product, variant } = listing;
  const units = await unitsOf(ctx, listing);
  const netPrices = await ownPricesOf(ctx);
  const times = unique((await departuresOf(ctx, trip)).map((it) => timeOf(it.localStartsAt)));
  const byCurrency = [...groupBy(variant.rates, (it) => it.currency).values()];
  const from = (lowest: (rates: Rate[]) => Fare | undefined): object | false =>
    priced && { pricingFrom: byCurrency.flatMap((it) => lowest(it) ?? []).map(pricingOf) };
  const fares = variant.rates.filter(({ basis }) => basis !== 'PER_BOOKING');
  const asked = askedOfGuests(ctx, trip).flatMap((it) => (it === 'fullName' ? NAMES : it));
  return {
    id: variant.id,
    internalName: product.variants.length > 1 ? `${product.name}: ${variant.name}` : product.name,
    reference: null,
    availabilityLocalStartTimes: times.length > 0 ? times.toSorted() : ['00:00'],
    ...cutoffOf(listing),
    requiredContactFields: NAMES,
    restrictions: {
      minUnits: fares.length > 0 ? Math.min(...fares.map((it) => it.minPax ?? 1)) : 1,
      maxUnits:
        fares.length > 0
          ? Math.max(...fares.map((it) => it.maxPax ?? MAX_PARTICIPANTS))
          : MAX_PARTICIPANTS,
    },
    units: units.map((unit) => ({
      ...unitOf(unit, units),
      requiredContactFields: asked,
      ...(isPerUnit(trip) && from((rates) => unitFareOf(listing, rates, unit, netPrices))),
    })),
    ...(!isPerUnit(trip) &&
      from((rates) => {
        const main = rates.filter((rate) => fares.length === 0 || fares.includes(rate));
        return cheapest(main.map((rate) => fareOf(listing, rate, netPrices)));
      })),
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
