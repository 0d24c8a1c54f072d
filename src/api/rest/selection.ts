// REST's way to say who travels and what they buy, to the domain's selection and back.
import { z } from 'zod';
import {
  type Item,
  MAX_PARTICIPANTS,
  type Pax,
  paxInput,
  type Selection,
  selectionInput,
} from '../../domain/pricing/selection.ts';
import { WaypostError } from '../../platform/errors.ts';
import { integer, list } from '../../platform/input.ts';

const COUNTED = [
  ['adults', 'ADULT'],
  ['children', 'CHILD'],
  ['infants', 'INFANT'],
] as const;

const count = integer(0, MAX_PARTICIPANTS).optional();

export const party = z.object({
  adults: count.describe('How many adults.'),
  children: count.describe('How many children.'),
  infants: count.describe('How many infants.'),
  pax: list(paxInput, 40)
    .optional()
    .describe("Further travellers, of the workspace's own pax types."),
});

type Party = z.output<typeof party>;

const productChoice = selectionInput.shape.items.element
  .extend(party.shape)
  .meta({ title: 'ProductChoice' });

export const selectionRequest = selectionInput.omit({ tripId: true, items: true }).extend({
  ...party.shape,
  products: list(productChoice)
    .min(1, 'must have a product.')
    .describe('Each is for everyone, unless its counts or its participantIndexes narrow it.'),
});

type SelectionRequest = z.output<typeof selectionRequest>;

/** The three counts always come first, so that a position in this list tells the caller's field. */
export function paxOf(given: Party): Pax[] {
  const counted = COUNTED.map(([field, type]) => ({ type, count: given[field] ?? 0 }));
  return [...counted, ...(given.pax ?? [])];
}

export function hasAnyone(given: Party): boolean {
  return paxOf(given).some(({ count }) => count > 0);
}

/** Typed clients send zeros or an empty list for the way of choosing that they do not use. */
function itemOf(choice: z.output<typeof productChoice>): Item {
  const { productId, variantId, quantity, seats, participantIndexes: indexes } = choice;
  const item = { productId, variantId, quantity, seats };
  if (!hasAnyone(choice) && indexes) return { ...item, participantIndexes: indexes };
  const isCounted = choice.pax || COUNTED.some(([field]) => choice[field] !== undefined);
  if (!isCounted) return item;
  return { ...item, pax: paxOf(choice), participantIndexes: indexes?.length ? indexes : undefined };
}

export function selectionOf(tripId: string, request: SelectionRequest): Selection {
  const { departureId, departingOn, departingAt, duration, promoCode, currency, pickupPlaceId } =
    request;
  return {
    tripId,
    departureId,
    departingOn,
    departingAt,
    duration,
    promoCode,
    currency,
    pickupPlaceId,
    pax: paxOf(request),
    items: request.products.map(itemOf),
  };
}

type Sent = Party & Partial<SelectionRequest>;

/** For `pax`, or `pax[position]` and what follows it, in the list that `paxOf` made. */
function partyField(given: Party, position: string | undefined, rest: string): string {
  if (position === undefined) {
    return COUNTED.find(([field]) => given[field])?.[0] ?? (given.pax?.length ? 'pax' : 'adults');
  }
  return COUNTED[Number(position)]?.[0] ?? `pax[${Number(position) - COUNTED.length}]${rest}`;
}

function ownField(field: string, sent: Sent): string {
  if (field === 'selection') return 'products';
  if (field === 'idempotencyKey') return 'Idempotency-Key';
  const own = field.replace(/^selection\./, '').replace(/^items/, 'products');
  if (own === 'departureId' && !sent.departureId && sent.departingOn) return 'departingOn';
  const [isPax, prefix = '', product, position, rest = ''] =
    own.match(/^(products\[(\d+)\]\.)?pax(?:\[(\d+)\](.*))?$/) ?? [];
  if (!isPax) return own;
  return prefix + partyField(sent.products?.[Number(product)] ?? sent, position, rest);
}

/** Throws a domain error again, in the words of the request that was sent. */
export function withRestFieldNames(sent: Sent): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof WaypostError && error.details.field)) throw error;
    const { code, message, details } = error;
    const field = ownField(error.details.field, sent);
    const reworded = message
      .replace(`${details.field}: `, `${field}: `)
      .replace('PAY_IN_FULL', 'PayInFull');
    throw new WaypostError(code, reworded, { ...details, field });
  };
}
