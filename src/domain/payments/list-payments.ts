// Payments and refunds across orders.

import { z } from 'zod';
import { addDays, startOfDay } from '../../platform/calendar.ts';
import type { Payment, Prisma, Refund } from '../../platform/database/client.ts';
import { daysFromTo } from '../../platform/day-range.ts';
import { day, id, line, parse } from '../../platform/input.ts';
import { type Page, type PageRequest, paginate } from '../../platform/paging.ts';
import { sortsOf } from '../../platform/sorting.ts';
import { rowReader } from '../context/batched.ts';
import type { Context } from '../context/context.ts';
import { methodKey } from './methods.ts';

export const paymentFilter = z
  .object({
    from: day.optional().describe("The first day, in the workspace's zone."),
    to: day.optional().describe('The last day.'),
    method: line(100).optional().describe('In any letter case.'),
    actorId: id.optional().describe('Taken or given back by this member of staff, or this key.'),
    sandbox: z.boolean().default(false).describe('Of sandbox orders, in place of live ones.'),
  })
  .meta({ title: 'PaymentFilter' });

export type PaymentFilter = z.input<typeof paymentFilter>;

export const PAYMENT_SORTS = sortsOf('Payment', {
  PAID_AT: ['paidAt', 'instant'],
  AMOUNT: ['amount', 'money'],
});

export const REFUND_SORTS = sortsOf('Refund', {
  CREATED_AT: ['createdAt', 'instant'],
  REFUNDED_AT: ['refundedAt', 'instant?'],
  AMOUNT: ['amount', 'money'],
});

export const paymentById = rowReader(({ db, workspace }, ids) =>
  db.payment.findMany({ where: { id: { in: ids }, workspaceId: workspace.id } }),
);

export const refundById = rowReader(({ db, workspace }, ids) =>
  db.refund.findMany({ where: { id: { in: ids }, workspaceId: workspace.id } }),
);

/** One that did not go back by hand went the way that its payment came. */
export async function methodOfRefund(ctx: Context, refund: Refund): Promise<string> {
  return refund.method ?? ((await paymentById(ctx, refund.paymentId)) as Payment).method;
}

/** The filter, with its days as the instants that bound them. */
export function readPaymentFilter(
  { workspace: { timeZone } }: Context,
  filter: PaymentFilter | null | undefined,
): z.output<typeof paymentFilter> & { during: { gte: Date; lt: Date } } {
  const wish = parse(paymentFilter, filter ?? {}, 'filter');
  const { from, to } = daysFromTo(wish, 'filter.to');
  const during = { gte: startOfDay(from, timeZone), lt: startOfDay(addDays(to, 1), timeZone) };
  return { ...wish, during };
}

function spellingsOf(method: string, stored: { method: string | null }[]): { in: string[] } {
  const all = stored.flatMap((it) => it.method ?? []);
  return { in: all.filter((it) => methodKey(it) === methodKey(method)) };
}

/** Newest first, and dated by when they were paid. */
export async function listPayments(
  ctx: Context,
  filter: PaymentFilter | null | undefined,
  page: PageRequest,
): Promise<Page<Payment>> {
  const { db, workspace } = ctx;
  const { during, method, actorId, sandbox } = readPaymentFilter(ctx, filter);
  const own = { workspaceId: workspace.id, paidAt: during, actorId };
  const where: Prisma.PaymentWhereInput = { ...own, order: { sandbox } };
  if (method) {
    const stored = await db.payment.groupBy({ by: ['method'], where: own });
    where.method = spellingsOf(method, stored);
  }
  return paginate(page, 'newestFirst', {
    read: (slice) => db.payment.findMany({ ...slice, where: { AND: [where, slice.where] } }),
    count: () => db.payment.count({ where }),
    sorts: PAYMENT_SORTS,
  });
}

/** Newest first, and dated by when they succeeded or, failing that, were asked for. */
export async function listRefunds(
  ctx: Context,
  filter: PaymentFilter | null | undefined,
  { status, ...page }: PageRequest & { status?: Refund['status'] | null },
): Promise<Page<Refund>> {
  const { db, workspace } = ctx;
  const { during, method, actorId, sandbox } = readPaymentFilter(ctx, filter);
  const OR = [{ refundedAt: during }, { refundedAt: null, createdAt: during }];
  const own = { workspaceId: workspace.id, actorId, status: status ?? undefined, OR };
  const AND: Prisma.RefundWhereInput[] = [own, { payment: { order: { sandbox } } }];
  if (method) {
    const byHand = await db.refund.groupBy({ by: ['method'], where: own });
    const paid = await db.payment.groupBy({ by: ['method'], where: { refunds: { some: own } } });
    const spellings = spellingsOf(method, [...byHand, ...paid]);
    AND.push({ OR: [{ method: spellings }, { method: null, payment: { method: spellings } }] });
  }
  return paginate(page, 'newestFirst', {
    read: (slice) => db.refund.findMany({ ...slice, where: { AND: [...AND, slice.where] } }),
    count: () => db.refund.count({ where: { AND } }),
    sorts: REFUND_SORTS,
  });
}
