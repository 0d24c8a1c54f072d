import { z } from 'zod';
import type { PromoCode } from '../../platform/database/client.ts';
import { orTaken } from '../../platform/database/faults.ts';
import { invalid, WaypostError } from '../../platform/errors.ts';
import {
  code,
  convert,
  currency,
  day,
  decimal,
  id,
  integer,
  list,
  parse,
} from '../../platform/input.ts';
import { toMinor, toRate } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import { editCatalog } from './edit-catalog.ts';
import { checkTripIds, editRecord } from './records.ts';

const fields = z.object({
  code: code.describe('What customers type, in any letter case.'),
  percentOff: decimal.optional().describe('The discount as a percentage.'),
  amountOff: decimal.optional().describe('The discount as an amount, for the whole order.'),
  validFrom: day.nullish().describe("The first day of use, in the workspace's zone."),
  validTo: day.nullish().describe('The last day of use, until local midnight.'),
  tripIds: list(id, 1000).optional().describe('The trips that it is for. Left out or empty: all.'),
  maxUses: integer(0, 1e9).nullish().describe('How many orders may use it. Left out: any number.'),
});

export const promoCodeInput = fields
  .extend({ currency: currency.optional().describe("Of amountOff. Default: the workspace's.") })
  .meta({ title: 'PromoCodeInput' });

export const promoCodeChanges = fields.partial().meta({ title: 'PromoCodeChanges' });

type Discount = Partial<Pick<PromoCode, 'rateOff' | 'amountOff'>>;

function discountFrom(
  percent: string | undefined,
  amount: string | undefined,
  unit: string,
): Discount {
  if (percent && amount) throw invalid('amountOff', 'cannot be set beside percentOff.');
  return {
    rateOff: amount ? null : convert(percent, (it) => toRate(it, 'percentOff')),
    amountOff: percent ? null : convert(amount, (it) => toMinor(it, unit, 'amountOff')),
  };
}

async function checked(tx: Context, promo: PromoCode): Promise<PromoCode> {
  const { validFrom, validTo, tripIds } = promo;
  if (validFrom && validTo && validTo < validFrom) throw invalid('validTo', 'is before validFrom.');
  await checkTripIds(tx, tripIds, 'tripIds');
  return promo;
}

export function createPromoCode(
  ctx: Context,
  input: z.input<typeof promoCodeInput>,
): Promise<PromoCode> {
  const { percentOff, amountOff, ...rest } = parse(promoCodeInput, input);
  if (!percentOff && !amountOff) throw invalid('percentOff', 'is required, or else amountOff.');
  const unit = rest.currency ?? ctx.workspace.currency;
  const discount = discountFrom(percentOff, amountOff, unit);
  const data = { ...rest, ...discount, currency: unit, workspaceId: ctx.workspace.id };
  return editCatalog(ctx, 'promoCode.created', async (tx) =>
    checked(tx, await tx.db.promoCode.create({ data }).catch(orTaken('code', data.code))),
  );
}

export function updatePromoCode(
  ctx: Context,
  promoCodeId: string,
  input: z.input<typeof promoCodeChanges>,
): Promise<PromoCode> {
  const { percentOff, amountOff, ...rest } = parse(promoCodeChanges, input);
  return editRecord(ctx, 'promoCode', promoCodeId, async (tx, promo) => {
    if ((rest.maxUses ?? promo.uses) < promo.uses) {
      const message = `maxUses: cannot be below the ${promo.uses} already used.`;
      throw new WaypostError('BELOW_SOLD', message, { field: 'maxUses', sold: promo.uses });
    }
    const data = { ...rest, ...discountFrom(percentOff, amountOff, promo.currency) };
    const updated = tx.db.promoCode.update({ where: { id: promo.id }, data });
    return checked(tx, await updated.catch(orTaken('code', data.code)));
  });
}

/** Read live, since its count of uses changes with every order. */
export function promoCodeNamed(
  { db, workspace }: Context,
  typed: string,
): Promise<PromoCode | null> {
  const workspaceId_code = { workspaceId: workspace.id, code: typed.toUpperCase() };
  return db.promoCode.findUnique({ where: { workspaceId_code } });
}
