import { z } from 'zod';
import type { Trip } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { code, integer, line, list, slug, text, timeZone } from '../../platform/input.ts';
import { unique } from '../../platform/lists.ts';
import { depositFields } from '../workspaces/deposit-settings.ts';
import { requiredFieldsInput } from '../workspaces/required-fields.ts';
import { departureList } from './departures.ts';
import { instalmentList } from './instalment-terms.ts';
import { pickupRequirement, tripPickups } from './pickups/stops.ts';
import { productGroupInput } from './product-groups.ts';
import { tripProductInput } from './products.ts';
import { ruleList } from './recurrence.ts';
import { needList } from './resources/needs.ts';
import { description, media, name, translations } from './texts.ts';
import { tripVisibility } from './visibility.ts';

export const tripFields = z.object({
  name,
  slug: slug
    .refine((it) => it !== 'categories', 'is the name of a route. Choose another.')
    .describe('Names the trip in addresses. Unique in the workspace.'),
  code: line(40).nullish().describe("The operator's own code for it."),
  visibility: tripVisibility.optional().describe('Who finds and books it. At first PUBLIC.'),
  description,
  meetingPoint: line(500).nullish().describe('Where travellers should be.'),
  pickups: tripPickups
    .optional()
    .describe('Where guests can be fetched. A change replaces them all.'),
  pickupRequirement: pickupRequirement.optional().describe('Default OPTIONAL.'),
  pickupCutoffInMinutes: integer(0)
    .optional()
    .describe('Guests choose or change a pick-up until this long before. Default 720.'),
  timeZone: timeZone.optional().describe("Its city's or else the workspace's, if left out."),
  city: code.nullish().describe("A city's code."),
  brand: code.nullish().describe("A brand's code."),
  labels: list(slug).optional().describe('Slugs of labels.'),
  collections: list(slug).optional().describe('Slugs of collections.'),
  category: slug.nullish().describe("A category's slug."),
  series: slug.nullish().describe('The slug of a series.'),
  length: integer(1, 366).optional().describe('In days. Default 1.'),
  lengthInMinutes: integer(1, 1440).nullish().describe('How long a day trip takes.'),
  durations: list(integer(1, 366))
    .overwrite((days) => unique(days).sort((a, b) => a - b))
    .optional()
    .describe('Lengths in days, of which a buyer chooses one.'),
  minimumToRun: integer(1)
    .nullish()
    .describe('How many places must be booked for a departure to run.'),
  minimumDeadlineInMinutes: integer(0)
    .optional()
    .describe('How long before a departure staff hear that it is short. Default 1440, a day.'),
  needs: needList.optional().describe('The resources that each departure needs.'),
  setUpMinutes: integer(0, 1440)
    .optional()
    .describe('How long before the start it takes them, as for pick-ups. Default 0.'),
  minPartySize: integer(1, 500).nullish().describe('The fewest on one order who take a place.'),
  maxPartySize: integer(1, 500).nullish().describe('The most on one order who take a place.'),
  childrenNeedAdult: z
    .boolean()
    .optional()
    .describe('Whether an order with a child must have an adult. Default false.'),
  termsAndConditions: text(50_000)
    .nullish()
    .describe("What a buyer accepts, in place of the workspace's."),
  waiver: text(50_000).nullish().describe('What each traveller signs.'),
  bookingCutoffInDays: integer(0, 1000).nullish().describe('Booking closes this long before.'),
  bookingCutoffInMinutes: integer(0).nullish().describe('The same in minutes. The earlier holds.'),
  allowDeposit: z.boolean().optional().describe('Whether a deposit is on offer. Default true.'),
  ...depositFields,
  depositDayCount: integer(0, 1000).nullish().describe("Overrides the workspace's."),
  instalments: instalmentList
    .optional()
    .describe('Shares between the deposit and the balance, which is whatever they leave.'),
  requiredFields: requiredFieldsInput.optional().describe("Overrides the workspace's, by field."),
  media,
  translations,
});

export function checkPartySizes({ minPartySize, maxPartySize }: Trip): void {
  if ((maxPartySize ?? Infinity) < (minPartySize ?? 1))
    throw invalid('maxPartySize', 'is below minPartySize.');
}

export const tripInput = tripFields
  .extend({
    departures: departureList
      .default([])
      .describe('One departure makes a static trip, several a dynamic one.'),
    rules: ruleList.default([]).describe('Recurrence rules, which make departures by themselves.'),
    groups: list(productGroupInput).default([]).describe('Product groups, with their products.'),
    products: list(tripProductInput).default([]).describe('Products in no group.'),
  })
  .meta({ title: 'TripInput' });

export const tripChanges = tripFields
  .partial()
  .extend({
    notify: z
      .boolean()
      .default(true)
      .describe(
        'False: guests are not told of a new meeting point, pick-up or length. Default true.',
      ),
  })
  .meta({ title: 'TripChanges' });
