import { z } from 'zod';
import { isPublicToken, newPublicToken } from '../../platform/crypto.ts';
import { Prisma, type Quotation, QuotationStatus } from '../../platform/database/client.ts';
import { invalid, notFound, WaypostError } from '../../platform/errors.ts';
import { decimal, id, instant, line, parse, text } from '../../platform/input.ts';
import { toMajor, toMinor } from '../../platform/money.ts';
import { type Page, type PageRequest, paginate } from '../../platform/paging.ts';
import { sortsOf } from '../../platform/sorting.ts';
import { limitVisitor } from '../accounts/rate-limit.ts';
import { demandVisible } from '../catalog/visibility.ts';
import { requestToQuote } from '../checkout/check-availability.ts';
import { checkRules } from '../checkout/check-rules.ts';
import { planSale } from '../checkout/plan-sale.ts';
import { readSale } from '../checkout/read-sale.ts';
import type { SalesChannel } from '../checkout/sales-channel.ts';
import { ORDER_LIMITS, WAIVED_FOR_DRAFTS } from '../checkout/sales-channel.ts';
import { clientInput } from '../clients/client-input.ts';
import { rowReader } from '../context/batched.ts';
import type { Context, Services } from '../context/context.ts';
import { transaction } from '../context/transaction.ts';
import { emit } from '../events/emit.ts';
import { newOrderCode } from '../orders/order-code.ts';
import { guestLanguage } from '../orders/order-input.ts';
import { type Selection, selectionInput } from '../pricing/selection.ts';

export const quotationStatus = z.enum(QuotationStatus).meta({
  title: 'QuotationStatus',
  description: 'A PROPOSED quotation can be accepted until it expires, and is then FULFILLED.',
});

const MOVES: Record<QuotationStatus, readonly QuotationStatus[]> = {
  REQUESTED: ['PROCESSING', 'PROPOSED', 'REJECTED'],
  PROCESSING: ['PROPOSED', 'REJECTED'],
  PROPOSED: ['PROCESSING', 'PROPOSED', 'REJECTED', 'FULFILLED'],
  REJECTED: [],
  FULFILLED: [],
};

export const quotationRequest = z
  .object({
    client: clientInput.describe('Who asks.'),
    language: guestLanguage,
    request: text(5000).optional().describe('What they would like, in their own words.'),
    selection: selectionInput
      .optional()
      .describe('A trip from the catalogue, if they have one in mind.'),
  })
  .refine((it) => it.request || it.selection, {
    path: ['request'],
    error: 'is required, or else selection.',
  })
  .meta({ title: 'QuotationInput' });

export const proposal = z
  .object({
    price: decimal.describe('For everything, tax included.'),
    expiresAt: instant.describe('Until when it can be accepted. No places are held meanwhile.'),
    title: line().optional().describe('What is offered. Required where there is no selection.'),
    selection: selectionInput.optional().describe('Replaces the one that was asked for.'),
    note: text(5000).optional().describe('For the customer.'),
  })
  .meta({ title: 'ProposalInput' });

export const quotationById = rowReader(({ db, workspace }, ids) =>
  db.quotation.findMany({ where: { id: { in: ids }, workspaceId: workspace.id } }),
);

export async function requireQuotation(ctx: Context, quotationId: string): Promise<Quotation> {
  const quotation = await quotationById(ctx, parse(id, quotationId, 'id'));
  if (!quotation) throw notFound('id', 'quotation');
  return quotation;
}

export function quotationUrlOf({ publicUrl }: Services, { publicToken }: Quotation): string {
  return `${publicUrl}/quotations/${publicToken}`;
}

export async function quotationByPublicToken(
  { db }: Services,
  token: string,
): Promise<Quotation | null> {
  return isPublicToken(token) ? db.quotation.findUnique({ where: { publicToken: token } }) : null;
}

export const QUOTATION_SORTS = sortsOf('Quotation', {
  CREATED_AT: ['createdAt', 'instant'],
  EXPIRES_AT: ['expiresAt', 'instant?'],
  PRICE: ['price', 'money?'],
});

export function listQuotations(
  { db, workspace }: Context,
  status: QuotationStatus | null | undefined,
  page: PageRequest,
): Promise<Page<Quotation>> {
  const where = { workspaceId: workspace.id, sandbox: false, status: status ?? undefined };
  return paginate(page, 'newestFirst', {
    sorts: QUOTATION_SORTS,
    read: (slice) => db.quotation.findMany({ ...slice, where: { AND: [where, slice.where] } }),
    count: () => db.quotation.count({ where }),
  });
}

/** A proposal holds nothing, and staff may open the departure before it is accepted. */
const PROPOSAL: SalesChannel = {
  status: 'DRAFT',
  agreedTotal: 0n,
  waives: [
    ...WAIVED_FOR_DRAFTS,
    ...ORDER_LIMITS,
    'ON_SALE',
    'PUBLIC_TRIP',
    'NOT_DEPARTED',
    'CUT_OFF',
  ],
};

/** Checks that a selection can be ordered, prices aside, and fixes its departure. */
async function selectionColumns(
  ctx: Context,
  given: Selection | undefined,
): Promise<Partial<Prisma.QuotationCreateInput>> {
  if (!given) return {};
  if (given.promoCode)
    throw invalid('selection.promoCode', 'must be left out: a quotation has its own price.');
  await demandVisible(ctx, given);
  const plan = planSale(ctx, await readSale(ctx, requestToQuote(given), PROPOSAL));
  await checkRules(ctx, plan, PROPOSAL);
  const { id: departureId, trip } = plan.departure;
  const { currency } = plan.order;
  return { selection: { ...given, departureId }, currency, title: trip.name };
}

/** The event carries the terms, since the next move may replace them before it is processed. */
function announce(tx: Context, quotation: Quotation): Promise<void> {
  const { id, status, title, note, price, currency, expiresAt, orderId } = quotation;
  return emit(tx, `QUOTATION_${status}`, {
    quotationId: id,
    quotationStatus: status,
    title,
    note,
    price: price === null ? null : toMajor(price, currency),
    currency,
    expiresAt: expiresAt?.toISOString() ?? null,
    orderId: orderId ?? undefined,
  });
}

export async function requestQuotation(
  ctx: Context,
  input: z.input<typeof quotationRequest>,
): Promise<Quotation> {
  const { client, language, request, selection } = parse(quotationRequest, input);
  const data = {
    workspaceId: ctx.workspace.id,
    sandbox: ctx.actor.sandbox,
    code: newOrderCode(),
    publicToken: newPublicToken(),
    contact: client,
    language,
    request,
    currency: ctx.workspace.currency,
    createdAt: ctx.clock.now(),
    ...(await selectionColumns(ctx, selection)),
  };
  const store = async (tx: Context): Promise<Quotation> => {
    const quotation = await tx.db.quotation.create({ data });
    await announce(tx, quotation);
    return quotation;
  };
  return limitVisitor(ctx, () => transaction(ctx, store));
}

/** Moves it only if it is still as the caller saw it, so nobody accepts replaced terms. */
export function moveQuotation(
  ctx: Context,
  seen: Quotation,
  status: QuotationStatus,
  columns: Prisma.QuotationUpdateInput = {},
): Promise<Quotation> {
  const refuse = (message: string): WaypostError =>
    new WaypostError('INVALID_STATUS', message, { field: 'id' });
  if (!MOVES[seen.status].includes(status))
    throw refuse(`A quotation that is ${seen.status} cannot become ${status}.`);
  return transaction(ctx, async (tx) => {
    const { id, price, expiresAt, title, note } = seen;
    const selection = { equals: seen.selection ?? Prisma.DbNull };
    const where = { id, status: seen.status, price, expiresAt, title, note, selection };
    const [moved] = await tx.db.quotation.updateManyAndReturn({
      where,
      data: { ...columns, status },
    });
    if (!moved) throw refuse('The quotation has just been changed. Look at it again.');
    await announce(tx, moved);
    return moved;
  });
}

export async function processQuotation(ctx: Context, quotationId: string): Promise<Quotation> {
  return moveQuotation(ctx, await requireQuotation(ctx, quotationId), 'PROCESSING');
}

export async function proposeQuotation(
  ctx: Context,
  quotationId: string,
  input: z.input<typeof proposal>,
): Promise<Quotation> {
  const { selection, note = null, ...terms } = parse(proposal, input);
  const quotation = await requireQuotation(ctx, quotationId);
  const columns = await selectionColumns(ctx, selection);
  const title = terms.title ?? columns.title ?? quotation.title;
  const expiresAt = new Date(terms.expiresAt);
  if (!title) throw invalid('title', 'is required, as the quotation has no selection.');
  if (expiresAt <= ctx.clock.now()) throw invalid('expiresAt', 'is in the past.');
  const price = toMinor(terms.price, columns.currency ?? quotation.currency, 'price');
  return moveQuotation(ctx, quotation, 'PROPOSED', { ...columns, title, price, expiresAt, note });
}

export async function rejectQuotation(
  ctx: Context,
  quotationId: string,
  reason?: string | null,
): Promise<Quotation> {
  const note = parse(text(5000).optional(), reason, 'reason') ?? null;
  return moveQuotation(ctx, await requireQuotation(ctx, quotationId), 'REJECTED', { note });
}
