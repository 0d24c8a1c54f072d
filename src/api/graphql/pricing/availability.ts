import { checkAvailability } from '../../../domain/checkout/check-availability.ts';
import { pickupCopyOf } from '../../../domain/checkout/plan-pickup.ts';
import { lineCopyOf } from '../../../domain/checkout/plan-sale.ts';
import type { Context } from '../../../domain/context/context.ts';
import type { Deposit as DepositOffer } from '../../../domain/pricing/deposit.ts';
import type { Quote } from '../../../domain/pricing/price.ts';
import { selectionInput } from '../../../domain/pricing/selection.ts';
import { guestMessageOf } from '../../../platform/languages/guest-message.ts';
import { inputArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { lineFields, type PricedLine } from './lines.ts';

export const Deposit = builder.objectRef<DepositOffer>('Deposit').implement({
  description: 'Whether a part can be paid now and the rest later.',
  fields: (t) =>
    columns(t, {
      isAllowed: ['Boolean!', 'Whether a deposit is on offer.'],
      disallowedReason: ['String', 'Why not.'],
      amount: ['Money', 'What to pay now.'],
      balanceDue: ['Money', 'What is left after it.'],
      balanceDueOn: ['Date', 'When the last of that is due.'],
      fullPaymentDueDayCount: ['Int!', 'How many days before departure all must be paid.'],
      daysUntilDeparture: ['Int!', "Counted from the workspace's today."],
    }),
});

export const LineItem = builder.objectRef<PricedLine>('LineItem').implement({
  description: 'The price of one item of a selection, or of one line of a preview.',
  fields: (t) => lineFields(t),
});

interface Answer {
  isValid: boolean;
  errorCode?: string;
  errorMessage?: string;
  guestMessage?: string;
  currency?: string;
  totalPrice?: bigint;
  totalPricePerParticipant?: bigint;
  discount?: bigint;
  tax?: bigint;
  deposit?: DepositOffer;
  lineItems: PricedLine[];
}

const Availability = builder.objectRef<Answer>('Availability').implement({
  description: 'Whether a selection can be ordered now, and what it costs.',
  fields: (t) => ({
    ...columns(t, {
      isValid: ['Boolean!', 'Whether ordering it now would succeed.'],
      errorCode: ['String', 'If not, the code that ordering would give, such as SOLD_OUT.'],
      errorMessage: ['String', 'If not, why.'],
      guestMessage: ['String', 'The same for a guest, in the first wanted language.'],
      totalPrice: ['Money', 'What it comes to. Null where the promo code is refused.'],
      totalPricePerParticipant: ['Money', 'The average over all who travel, rounded.'],
      discount: ['Money', 'What the promo code takes off.'],
      tax: ['Money', 'The tax in the total.'],
    }),
    deposit: t.expose('deposit', { type: Deposit, nullable: true, description: 'The deposit.' }),
    lineItems: t.expose('lineItems', {
      type: [LineItem],
      description: 'One for each item, and one for a pick-up that is not free.',
    }),
  }),
});

function lineItemsOf(ctx: Context, { lines, pickupLine, currency }: Quote): PricedLine[] {
  const pickup = pickupLine ? [pickupCopyOf(ctx, pickupLine)] : [];
  return [...lines.map(lineCopyOf), ...pickup].map((it) => ({ ...it, currency }));
}

builder.queryField('checkAvailability', (t) =>
  t.field({
    type: Availability,
    description: 'Prices a selection and checks its places, without holding anything.',
    permission: 'browse',
    args: {
      selection: inputArg(t, selectionInput),
      passId: t.arg.id({ description: "An enrollment of the caller's whose plan is a pass." }),
    },
    async resolve(_, { selection, passId }, ctx) {
      const { obstacle, quote } = await checkAvailability(ctx, selection, passId);
      return {
        ...quote,
        isValid: !obstacle,
        errorCode: obstacle?.code,
        errorMessage: obstacle?.message,
        guestMessage: obstacle ? guestMessageOf(ctx, obstacle) : undefined,
        totalPrice: quote?.total,
        totalPricePerParticipant: quote?.totalPerParticipant,
        lineItems: quote ? lineItemsOf(ctx, quote) : [],
      };
    },
  }),
);
