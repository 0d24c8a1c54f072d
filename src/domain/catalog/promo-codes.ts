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
import { meantBy } from '../../platform/typed/codes.ts';
import type { Context } from '../context/context.ts';
import { editCatalog } from './edit-catalog.ts';
import { checkTripIds, editRecord } from './records.ts';

const fields = z.object({
  code: code.describe('What customers type, in any letter case.'),
  percentOff: decimal.optional().describe('The discount as a percentage.'),
  amountOff: decimal.optional().describe('The discount as an amount, for the whole order.'),
  freePlaces: integer(1, 500).optional().describe('Or so many travellers pay no fare.'),
  validFrom: day.nullish().describe("The first day of use, in the workspace's zone."),
  validTo: day.nullish().describe('The last day of use, until local midnight.'),
  tripIds: list(id, 1000).optional().describe('The trips that it is for. Left out or empty: all.'),
  maxUses: integer(0, 1e9).nullish().describe('How many orders may use it. Left out: any number.'),
});

export const promoCodeInput = fields
  .extend({ currency: currency.optional().describe("Of amountOff. Default: the workspace's.") })
  .meta({ title: 'PromoCodeInput' });

export const promoCodeChanges = fields.partial().meta({ title: 'PromoCodeChanges' });

type Discount = Partial<Pick<PromoCode, 'rateOff' | 'amountOff' | 'freePlaces'>>;

function discountFrom(
  percent: string | undefined,
  amount: string | undefined,
  freePlaces: number | undefined,
  unit: string,
): Discount {
  if (freePlaces && (percent || amount))
    throw invalid('freePlaces', 'cannot be set beside a discount.');
  if (freePlaces) return { rateOff: null, amountOff: null, freePlaces };
  if (percent && amount) throw invalid('amountOff', 'cannot be set beside percentOff.');
  return {
    freePlaces: percent || amount ? null : undefined,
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
  const { percentOff, amountOff, freePlaces, ...rest } = parse(promoCodeInput, input);
  if (!percentOff && !amountOff && !freePlaces)
    throw invalid('percentOff', 'is required, or else amountOff or freePlaces.');
  const unit = rest.currency ?? ctx.workspace.currency;
  const discount = discountFrom(percentOff, amountOff, freePlaces, unit);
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
  const { percentOff, amountOff, freePlaces, ...rest } = parse(promoCodeChanges, input);
  return editRecord(ctx, 'promoCode', promoCodeId, async (tx, promo) => {
    if ((rest.maxUses ?? promo.uses) < promo.uses) {
      const message = `maxUses: cannot be below the ${promo.uses} already used.`;
      throw new WaypostError('BELOW_SOLD', message, { field: 'maxUses', sold: promo.uses });
    }
    const data = { ...rest, ...discountFrom(percentOff, amountOff, freePlaces, promo.currency) };
    const updated = tx.db.promoCode.update({ where: { id: promo.id }, data });
    return checked(tx, await updated.catch(orTaken('code', data.code)));
  });
}

/** A second trip falls with the order that earned it, and stays spent once anyone has boarded. */
async function asSecondTrip({ db }: Context, promo: PromoCode): Promise<PromoCode | null> {
  const [earned] = await db.$queryRaw<{ boarded: number }[]>`
    SELECT (
      SELECT count(*)::int FROM "Order" o
      WHERE o."workspaceId" = source."workspaceId" AND NOT o.sandbox AND o.status = 'CANCELLED'
        AND o.id > source.id AND o."promoCodeId" = ${promo.id}::uuid
        AND EXISTS (SELECT FROM "Participant" WHERE "orderId" = o.id AND "admittedAt" IS NOT NULL)
    ) AS boarded
    FROM "Order" source WHERE id = ${promo.orderId}::uuid AND status <> 'CANCELLED'`;
  return earned ? { ...promo, uses: promo.uses + earned.boarded } : null;
}

/** Read live, since its count of uses changes with every order. */
export async function promoCodeNamed(ctx: Context, typed: string): Promise<PromoCode | null> {
  const alike = await ctx.db.$queryRaw<PromoCode[]>`
    SELECT * FROM "PromoCode"
    WHERE "workspaceId" = ${ctx.workspace.id}::uuid AND plain_code(code) = plain_code(${typed})`;
  const promo = meantBy(typed, alike);
  return promo?.orderId ? asSecondTrip(ctx, promo) : promo;
}
