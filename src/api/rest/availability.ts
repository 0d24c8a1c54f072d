import { z } from 'zod';
import { textOf } from '../../domain/catalog/texts.ts';
import { checkAvailability } from '../../domain/checkout/check-availability.ts';
import type { Context } from '../../domain/context/context.ts';
import { amountOf, CHARGE_KINDS } from '../../domain/pricing/charges.ts';
import type { Line, Quote } from '../../domain/pricing/price.ts';
import { priceListOf } from '../../domain/pricing/shop-prices.ts';
import { convert, day, id } from '../../platform/input.ts';
import { guestMessageOf } from '../../platform/languages/guest-message.ts';
import type { Envelope } from './endpoint.ts';
import { paymentShares, paymentSharesOf } from './payment-schedule.ts';
import { selectionOf, selectionRequest, withRestFieldNames } from './selection.ts';
import { tripAt } from './trips.ts';
import { amount, major, majorOrNull, pascalCase, pascalEnum } from './values.ts';

export const availabilityRequest = selectionRequest.meta({ title: 'AvailabilityRequest' });

const deposit = z
  .object({
    isAllowed: z.boolean().describe('Whether a deposit is on offer.'),
    disallowedReason: z.string().nullable().describe('If not, why.'),
    amount: amount.nullable().describe('What to pay now.'),
    balanceDue: amount.nullable().describe('What is left after it.'),
    balanceDueOn: day.nullable().describe('When the rest is due.'),
    schedule: paymentShares.describe('The deposit, any instalments, and the balance.'),
    fullPaymentDueDayCount: z.int().describe('How many days before departure all must be paid.'),
    daysUntilDeparture: z.int().describe("Counted from the workspace's today."),
  })
  .meta({ title: 'Deposit' });

const charge = z
  .object({
    kind: pascalEnum(CHARGE_KINDS).describe('What is charged for.'),
    label: z.string().nullable().describe("The pax type's name, or the seat's label."),
    paxType: z.string().nullable().describe('Such as adult, where the charge is for one pax type.'),
    quantity: z.int().describe('How many times it is charged.'),
    unitPrice: amount.describe('The price of one.'),
    amount: amount.describe('The quantity times the unit price.'),
  })
  .meta({ title: 'Charge' });

const lineItem = z
  .object({
    productId: id.describe('The product.'),
    productName: z.string().describe("The product's name."),
    variantId: id.describe('The variant.'),
    variantName: z.string().describe("The variant's name."),
    participantIndexes: z.array(z.int()).describe('Who has it.'),
    quantity: z.int().nullable().describe('How many pieces, of an extra that is sold so.'),
    seats: z.array(z.string()).describe('The labels of its seats.'),
    charges: z.array(charge).describe('What its price is made of.'),
    subtotal: amount.describe('The sum of its charges.'),
    discount: amount.describe('Its share of the discount.'),
    tax: amount.describe('The tax in its total.'),
    total: amount.describe('With any pickupPrice, the lines add up to totalPrice.'),
  })
  .meta({ title: 'LineItem' });

export const availability = z
  .object({
    isValid: z.boolean().describe('Whether it can be had now.'),
    errorCode: z.string().nullable().describe('If not, a code such as SOLD_OUT.'),
    errorMessage: z.string().nullable().describe('If not, why.'),
    guestMessage: z
      .string()
      .nullable()
      .describe('The same for a guest, in the first wanted language.'),
    currency: z.string().describe('The ISO 4217 code of its amounts.'),
    totalPrice: amount.nullable().describe('Null where the promo code is refused.'),
    totalPricePerParticipant: amount.nullable().describe('The average over all who travel.'),
    discount: amount.nullable().describe('What the promo code takes off.'),
    tax: amount.nullable().describe('The tax in the total.'),
    deposit: deposit
      .nullable()
      .describe('Whether a part can be paid now. Null where there is no price.'),
    lineItems: z.array(lineItem).describe('One for each of `products`.'),
    pickupPrice: amount
      .optional()
      .describe('What the pick-up comes to. Left out: there is none, or it is free.'),
  })
  .meta({ title: 'Availability' });

function depositOf(quote: Quote): z.output<typeof deposit> {
  const { currency } = quote;
  const { instalments, schedule, ...offered } = quote.deposit;
  return {
    ...offered,
    schedule: paymentSharesOf(schedule, currency),
    amount: majorOrNull(offered.amount?.minor, currency),
    balanceDue: majorOrNull(offered.balanceDue?.minor, currency),
  };
}

function lineItemOf(ctx: Context, line: Line, currency: string): z.output<typeof lineItem> {
  return {
    productId: line.product.id,
    productName: textOf(ctx, line.product, 'name'),
    variantId: line.variant.id,
    variantName: textOf(ctx, line.variant, 'name'),
    participantIndexes: line.travellers.map(({ index }) => index),
    quantity: line.quantity ?? null,
    seats: line.seats,
    charges: line.charges.map((it) => ({
      kind: pascalCase(it.kind),
      label: it.label,
      paxType: it.paxType?.toLowerCase() ?? null,
      quantity: it.quantity,
      unitPrice: major(it.unitPrice, currency),
      amount: major(amountOf(it), currency),
    })),
    subtotal: major(line.subtotal, currency),
    discount: major(line.discount, currency),
    tax: major(line.tax, currency),
    total: major(line.total, currency),
  };
}

export async function quoteSelection(
  ctx: Context,
  request: z.output<typeof availabilityRequest>,
  { slug }: Envelope,
): Promise<z.output<typeof availability>> {
  const selection = selectionOf((await tripAt(ctx, slug)).id, request);
  const { obstacle, quote } = await checkAvailability(ctx, selection).catch(
    withRestFieldNames(request),
  );
  const currency = priceListOf(ctx, request.currency);
  return {
    isValid: !obstacle,
    errorCode: obstacle?.code ?? null,
    errorMessage: obstacle?.message ?? null,
    guestMessage: obstacle && guestMessageOf(ctx, obstacle),
    currency,
    totalPrice: majorOrNull(quote?.total, currency),
    totalPricePerParticipant: majorOrNull(quote?.totalPerParticipant, currency),
    discount: majorOrNull(quote?.discount, currency),
    tax: majorOrNull(quote?.tax, currency),
    deposit: quote && depositOf(quote),
    lineItems: quote?.lines.map((line) => lineItemOf(ctx, line, currency)) ?? [],
    pickupPrice: convert(quote?.pickupLine, ({ total }) => major(total, currency)),
  };
}
