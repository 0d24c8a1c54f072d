import { z } from 'zod';
import type { Order } from '../../platform/database/client.ts';
import { checkDayRange } from '../../platform/day-range.ts';
import { invalid } from '../../platform/errors.ts';
import { day, id, parse } from '../../platform/input.ts';
import { groupBy } from '../../platform/lists.ts';
import { sum } from '../../platform/money.ts';
import { requireRecord } from '../catalog/records.ts';
import { demand } from '../context/actor.ts';
import type { Context } from '../context/context.ts';
import { priceAdjustmentsOf } from '../orders/adjustments.ts';
import { resaleOf } from '../orders/resale.ts';
import { balanceOf, chargeOf, isVoid } from '../orders/status.ts';
import { TICKETED } from '../tickets/tickets.ts';

export const statementInput = z
  .object({
    partnerId: id.optional().describe("For staff. A partner's key gets its own."),
    from: day.describe('The first local day of travel.'),
    to: day.describe('The last, at most 366 days later.'),
  })
  .meta({ title: 'PartnerStatementInput' });

export interface Owed {
  currency: string;
  gross: bigint;
  commission: bigint;
  charged: bigint;
  paid: bigint;
  balance: bigint;
}

export interface Statement {
  lines: (Owed & { order: Order })[];
  totals: Owed[];
}

/** The retail price less the net price. Adjustments and fees bear none. */
function commissionOf(order: Order): bigint {
  if (isVoid(order)) return 0n;
  const net = order.total - sum(priceAdjustmentsOf(order).map(({ amount }) => amount));
  return BigInt(resaleOf(order).retail ?? net) - net;
}

/** Live bookings by their day of travel: at their net price or, if cancelled, their fee. */
export async function partnerStatement(
  ctx: Context,
  input: z.input<typeof statementInput>,
): Promise<Statement> {
  const { partnerId = ctx.actor.partnerId, from, to } = parse(statementInput, input);
  demand(ctx, partnerId && partnerId === ctx.actor.partnerId ? 'resell' : 'viewReports');
  if (!partnerId) throw invalid('partnerId', 'is required.');
  checkDayRange(from, to);
  await requireRecord(ctx, 'partner', partnerId, 'partnerId');
  const counts = [
    { status: { in: [...TICKETED] } },
    { cancellationFee: { gt: 0 } },
    { paid: { gt: 0 } },
  ];
  const orders = ctx.actor.sandbox
    ? []
    : await ctx.db.order.findMany({
        where: { partnerId, sandbox: false, startingOn: { gte: from, lte: to }, OR: counts },
        orderBy: [{ startsAt: 'asc' }, { id: 'asc' }],
      });
  const lines = orders.map((order) => ({
    order,
    currency: order.currency,
    gross: chargeOf(order) + commissionOf(order),
    commission: commissionOf(order),
    charged: chargeOf(order),
    paid: order.paid,
    balance: balanceOf(order),
  }));
  const totals = [...groupBy(lines, (it) => it.currency)].map(([currency, all]) => ({
    currency,
    gross: sum(all.map((it) => it.gross)),
    commission: sum(all.map((it) => it.commission)),
    charged: sum(all.map((it) => it.charged)),
    paid: sum(all.map((it) => it.paid)),
    balance: sum(all.map((it) => it.balance)),
  }));
  return { lines, totals };
}
