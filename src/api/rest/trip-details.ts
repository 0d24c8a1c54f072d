import { z } from 'zod';
import { agreementOn } from '../../domain/catalog/agreements.ts';
import { departuresOf } from '../../domain/catalog/find-departures.ts';
import { textOf } from '../../domain/catalog/texts.ts';
import type { Context } from '../../domain/context/context.ts';
import {
  ALWAYS_REQUIRED,
  OPTIONAL_FIELDS,
  requiredFieldsOf,
} from '../../domain/workspaces/required-fields.ts';
import { convert } from '../../platform/input.ts';
import { toPercent } from '../../platform/money.ts';
import { departure, departureOf, type outingQuery } from './departures.ts';
import type { Envelope } from './endpoint.ts';
import { productsOf, tripProducts } from './products.ts';
import { summaryOf, tripAt, tripSummary } from './trips.ts';
import { amount, majorOrNull, media, mediaOf } from './values.ts';

const MOST_LISTED = 2000;

const agreement = z
  .object({
    text: z.string().describe('Plain text, in the first wanted language that has it.'),
    version: z.string().describe('Names this very wording.'),
  })
  .meta({ title: 'Agreement' });

export const tripDetails = tripSummary
  .extend({
    description: z.string().nullable().describe('In the first wanted language that has it.'),
    meetingPoint: z.string().nullable().describe('Where travellers gather.'),
    timeZone: z.string().describe('The zone of its local days and times.'),
    media,
    overrideDepositAmount: amount
      .nullable()
      .describe("Its own deposit for each paying participant, in the workspace's currency."),
    overrideDepositPercent: z.number().nullable().describe('Its own deposit as a percentage.'),
    overrideDepositDayCount: z.int().nullable().describe("Overrides the workspace's."),
    minPartySize: z.int().nullable().describe('The fewest on one order who take a place.'),
    maxPartySize: z.int().nullable().describe('The most on one order who take a place.'),
    childrenNeedAdult: z.boolean().describe('Whether an order with a child must have an adult.'),
    termsToAccept: agreement
      .nullable()
      .describe('The terms to show. An order names their version.'),
    waiverToSign: agreement.nullable().describe("What each traveller signs, on the order's page."),
    bookingCutoffInDays: z.int().nullable().describe('Booking closes this long before departure.'),
    bookingCutoffInMinutes: z.int().nullable().describe('The same in minutes. The earlier holds.'),
    departures: z
      .array(departure)
      .describe(`The next ${MOST_LISTED} that are open, earliest first.`),
    ...tripProducts.shape,
  })
  .meta({ title: 'TripDetails' });

export async function showTrip(
  ctx: Context,
  query: z.output<typeof outingQuery>,
  { slug }: Envelope,
): Promise<z.output<typeof tripDetails>> {
  const trip = await tripAt(ctx, slug);
  const products = await productsOf(ctx, trip, query);
  const duration = products.duration ?? undefined;
  const open = (await departuresOf(ctx, trip)).filter((it) => !it.closed).slice(0, MOST_LISTED);
  return {
    ...(await summaryOf(ctx, trip)),
    description: textOf(ctx, trip, 'description'),
    meetingPoint: textOf(ctx, trip, 'meetingPoint'),
    timeZone: trip.timeZone,
    media: mediaOf(trip),
    overrideDepositAmount: majorOrNull(trip.depositAmount, ctx.workspace.currency),
    overrideDepositPercent: convert(trip.depositRate, (rate) => Number(toPercent(rate))),
    overrideDepositDayCount: trip.depositDayCount,
    minPartySize: trip.minPartySize,
    maxPartySize: trip.maxPartySize,
    childrenNeedAdult: trip.childrenNeedAdult,
    termsToAccept: agreementOn(ctx, trip, 'termsAndConditions'),
    waiverToSign: agreementOn(ctx, trip, 'waiver'),
    bookingCutoffInDays: trip.bookingCutoffInDays,
    bookingCutoffInMinutes: trip.bookingCutoffInMinutes,
    departures: await Promise.all(open.map((it) => departureOf(ctx, { departure: it, duration }))),
    ...products,
  };
}

function switches(fields: readonly string[]): z.ZodType<Record<string, boolean>> {
  return z
    .object(
      Object.fromEntries(
        fields.map((field) => [
          field,
          z.boolean().describe(`Whether an order must give \`${field}\`.`),
        ]),
      ),
    )
    .describe('For each field, true if it is required and false if it is optional.');
}

export const fieldRequirements = z
  .object({
    client: switches([...ALWAYS_REQUIRED, ...OPTIONAL_FIELDS.client]),
    participant: switches(OPTIONAL_FIELDS.participant),
  })
  .meta({ title: 'FieldRequirements' });

export async function showFields(
  ctx: Context,
  slug: string,
): Promise<z.output<typeof fieldRequirements>> {
  return requiredFieldsOf(ctx.workspace, await tripAt(ctx, slug));
}
