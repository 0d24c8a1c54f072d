// What `@octocloud/types` has no schemas for: the extras, pickups and questions of OCTO's type
// definitions, and the notifications of its manual.
import * as octo from '@octocloud/types';
import { z } from 'zod';

const pricing = z.custom((it) => octo.zPricing.strict().safeParse(it).success);

const extra = z.strictObject({
  id: z.string(),
  internalName: z.string(),
  reference: z.string().nullable(),
  restrictions: z.strictObject({
    default: z.boolean(),
    required: z.boolean(),
    minAge: z.int(),
    maxAge: z.int(),
    idRequired: z.boolean(),
    minQuantity: z.int().nullable(),
    maxQuantity: z.int().nullable(),
    minCustomRetail: z.int(),
    maxCustomRetail: z.int().nullable(),
    paxCount: z.int(),
    accompaniedBy: z.string().array(),
    accompaniedByRatio: z.number().nullable(),
    accompaniedByRatioDenominator: z.number(),
    notAccompaniedBy: z.string().array(),
  }),
  tags: z.string().array(),
  customRetail: z.boolean(),
  customRetailOptions: z.object({}).array(),
  pricingFrom: pricing.array().optional(),
  title: z.string().nullish(),
});

const extraPricing = z.custom(
  ({ extraId, ...rest }) => typeof extraId === 'string' && pricing.safeParse(rest).success,
);

const EXTRAS = {
  extras: extra,
  extraItems: z.strictObject({
    id: z.string(),
    extraId: z.string(),
    extra,
    pricing: pricing.optional(),
  }),
  extraPricing,
  extraPricingFrom: extraPricing,
};

/** Checks what octo/extras adds to an answer, and returns the rest. */
export function withoutExtras(answer) {
  const rest = (key, value) => (EXTRAS[key]?.array().parse(value) ? undefined : value);
  return JSON.parse(JSON.stringify(answer, rest));
}

const maybeText = z.string().nullable();

const pickupPoint = z.strictObject({
  id: z.string(),
  name: z.string(),
  address: z.string(),
  latitude: z.number().nullable(),
  longitude: z.number().nullable(),
  ...Object.fromEntries(
    'directions googlePlaceId street postalCode locality region state country'
      .split(' ')
      .map((it) => [it, maybeText]),
  ),
  localDateTime: z.iso.datetime({ offset: true }).optional(),
});

const question = z.strictObject({
  id: z.string(),
  label: z.string(),
  description: maybeText,
  required: z.boolean(),
  inputType: z.enum(['number', 'text', 'select']),
  selectOptions: z.strictObject({ label: z.string(), value: z.string() }).array(),
});

const ADDED = {
  'octo/pickups': {
    pickupAvailable: z.boolean(),
    pickupRequired: z.boolean(),
    pickupPoints: pickupPoint.array(),
    pickupRequested: z.boolean(),
    pickupPointId: maybeText,
    pickupPoint: pickupPoint.nullable(),
    pickupHotel: maybeText,
    pickupHotelRoom: maybeText,
    pickupNotes: maybeText,
  },
  'octo/questions': {
    questions: question.array(),
    questionAnswers: z.strictObject({ questionId: z.string(), question, value: maybeText }).array(),
  },
};

/** Checks what pickups and questions add to an answer, if they were asked for, and returns the rest. */
export function withoutAdded(answer, capabilities: string) {
  const asked = Object.entries(ADDED).filter(([id]) => capabilities.includes(id));
  const fields = Object.assign({}, ...asked.map(([, it]) => it));
  function rest(key, value) {
    if (!Object.hasOwn(fields, key)) return value;
    fields[key].parse(value);
  }
  return JSON.parse(JSON.stringify(answer, rest));
}

export const capability = octo.zCapability.extend({
  id: octo.zCapabilityId.or(
    octo.zCapabilityId.constructor.create(['octo/extras', 'octo/notifications']),
  ),
});

const notificationType = z.enum(['BOOKING_UPDATE', 'AVAILABILITY_UPDATE', 'PRODUCT_UPDATE']);

export const subscription = z.object({
  id: z.string(),
  url: z.url(),
  notificationTypes: notificationType.array(),
  headers: z.record(z.string(), z.string()),
});

export const notification = z.strictObject({
  id: z.string(),
  subscriptionId: z.string(),
  notificationType,
  utcCreatedAt: z.iso.datetime(),
  data: z.union([
    z.strictObject({ uuid: z.uuid() }),
    z.strictObject({ productId: z.string() }),
    z.custom((it) => octo.zAvailabilityCheckBody.strict().safeParse(it).success),
  ]),
});

export const unknownSubscription = z.object({
  error: z.string(),
  errorMessage: z.string(),
  subscriptionId: z.string(),
});
