// Orders in the form in which they are imported. An order's first row has its details, and its
// travellers, lines, payments and notes run down the rows side by side.

import { localTimeOf } from '../../../platform/calendar.ts';
import type { Column } from '../../../platform/csv/columns.ts';
import type { Cells } from '../../../platform/csv/write-sheet.ts';
import { cellsOf, writeSheet } from '../../../platform/csv/write-sheet.ts';
import type { Order, Participant, Partner, Prisma } from '../../../platform/database/client.ts';
import { WaypostError } from '../../../platform/errors.ts';
import { convert } from '../../../platform/input.ts';
import { unique } from '../../../platform/lists.ts';
import { greatest, toMajor } from '../../../platform/money.ts';
import { pickupOf } from '../../catalog/pickups/stops.ts';
import type { TripView } from '../../catalog/trip-view.ts';
import { active, productsOnSale, requireTrip } from '../../catalog/trip-view.ts';
import { isPickupLine } from '../../checkout/plan-pickup.ts';
import { demand, may } from '../../context/actor.ts';
import type { Context } from '../../context/context.ts';
import { transaction } from '../../context/transaction.ts';
import { emit } from '../../events/emit.ts';
import { netLines, priceAdjustmentsOf } from '../../orders/adjustments.ts';
import { answersOf } from '../../orders/answers.ts';
import type { ExternalReference } from '../../orders/order-input.ts';
import { resaleOf } from '../../orders/resale.ts';
import { partnerById } from '../../partners/partners.ts';
import { byLabel } from '../names.ts';
import { BUYER } from './buyer-columns.ts';
import { KEY, NOTE, ORDER, ORDER_COLUMNS, OUTING, PARTY, TRAVELLER } from './columns.ts';
import { LINE, MONEY, PAYMENT, REFUND } from './money-columns.ts';
import { bookedAtOf, buyerCells, momentCell } from './order-cells.ts';

const PAGE = 500;

const WHOLE_ORDER = {
  participants: { orderBy: { position: 'asc' } },
  bookings: { orderBy: { position: 'asc' } },
  payments: {
    orderBy: { id: 'asc' },
    include: { refunds: { where: { status: 'SUCCEEDED' }, orderBy: { id: 'asc' } } },
  },
  notes: { orderBy: { id: 'asc' } },
} satisfies Prisma.OrderInclude;

type WholeOrder = Prisma.OrderGetPayload<{ include: typeof WHOLE_ORDER }>;

/** Only other systems' files need these. */
const NOT_WRITTEN: Column[] = [
  KEY.item,
  OUTING.tripCode,
  OUTING.time,
  ORDER.isCancelled,
  ORDER.agent,
  BUYER.name,
  MONEY.commission,
  MONEY.balance,
  MONEY.standing,
  MONEY.refunded,
  PARTY.listed,
  PARTY.size,
  PARTY.quantity,
  LINE.extras,
  LINE.unitPrice,
  LINE.price,
  NOTE.fromGuest,
];

function referenceCells({ externalReferences }: Order): Cells {
  const [own, ...rest] = externalReferences as ExternalReference[];
  const others = rest.map((it) => `${it.system}: ${it.reference}`);
  return [...cellsOf(KEY, { ...own }), [ORDER.otherReferences, others.join('\n')]];
}

function detailCells(
  ctx: Context,
  order: WholeOrder,
  trip: TripView,
  partner?: Partner | null,
): Cells {
  const { currency, startsAt, timeZone, bookings, cancellationFee } = order;
  const major = (minor?: bigint | null): string | undefined =>
    convert(minor ?? undefined, (it) => toMajor(it, currency));
  return [
    ...cellsOf(OUTING, {
      trip: trip.slug,
      date: localTimeOf(startsAt as Date, timeZone),
      duration: order.duration,
    }),
    ...cellsOf(ORDER, {
      ...order,
      status: order.status.toLowerCase(),
      bookedAt: bookedAtOf(ctx, order),
      pickup: pickupOf(order)?.name,
      partner: partner?.name,
    }),
    ...referenceCells(order),
    ...(partner ? [] : buyerCells(order)),
    ...cellsOf(MONEY, {
      total: major(order.total),
      pickupPrice: major(bookings.find(isPickupLine)?.total),
      retail: partner && major(convert(resaleOf(order).retail, BigInt)),
      paid: major(order.paid),
      fee: major(cancellationFee || null),
      deposit: major(order.depositAmount),
      balanceDueOn: order.balanceDueOn,
    }),
  ];
}

function travellerCells(ctx: Context, participant: Participant): Cells {
  const { type, admittedAt, noShowAt } = participant;
  const answers = answersOf(participant).map(({ id, value }) => ({ id, value }));
  const hidden = may(ctx, 'viewPassports')
    ? {}
    : { dateOfBirth: null, passportNumber: null, passportCountry: null, passportExpiresOn: null };
  const details = {
    ...participant,
    ...hidden,
    answers: answers.length > 0 ? JSON.stringify(answers) : null,
    admittedAt: momentCell(ctx, admittedAt),
    noShowAt: momentCell(ctx, noShowAt),
  };
  return [[PARTY.type, type], ...cellsOf(TRAVELLER, details)];
}

function labelOf<T extends { id: string; name: string }>(
  records: T[],
  id: string | null,
): string | undefined {
  return [...byLabel(records)].find(([, it]) => it.id === id)?.[0];
}

/** Each at what it comes to with the order's adjustments. */
function lineCells(order: WholeOrder, trip: TripView): Cells[] {
  const net = netLines(order.bookings, priceAdjustmentsOf(order));
  const numberOf = (id: string): number => order.participants.findIndex((it) => it.id === id) + 1;
  return order.bookings
    .filter((it) => !isPickupLine(it))
    .map((line) => {
      const variants = trip.products.find(({ id }) => id === line.productId)?.variants ?? [];
      const total = net.find(({ bookingId }) => bookingId === line.id)?.total ?? 0n;
      return cellsOf(LINE, {
        product: labelOf(productsOnSale(trip), line.productId) ?? line.productName,
        variant: labelOf(active(variants), line.variantId) ?? line.variantName,
        travellers: unique([...line.seatedIds, ...line.participantIds]).map(numberOf),
        pieces: line.quantity,
        seats: line.seats,
        total: toMajor(greatest(total, 0n), order.currency),
      });
    });
}

/** A payment's refunds begin in its own row. */
function paymentCells(ctx: Context, { payments, currency }: WholeOrder): Cells[] {
  return payments.flatMap(({ refunds, ...payment }) => {
    const dated = (at: Date | null): string | undefined =>
      payment.isImported && Number(at) === Number(payment.recordedAt)
        ? undefined
        : momentCell(ctx, at);
    const [first = [], ...later] = refunds.map((it) =>
      cellsOf(REFUND, {
        amount: toMajor(it.amount, currency),
        at: dated(it.refundedAt),
        method: it.method ?? payment.method,
      }),
    );
    const own = cellsOf(PAYMENT, {
      ...payment,
      amount: toMajor(payment.amount, currency),
      at: dated(payment.paidAt),
    });
    return [[...own, ...first], ...later];
  });
}

async function rowsOf(ctx: Context, order: WholeOrder): Promise<Cells[]> {
  const [trip, partner] = await Promise.all([
    requireTrip(ctx, order.tripId as string),
    order.partnerId ? partnerById(ctx, order.partnerId) : null,
  ]);
  const notes = (column: Column, forGuides: boolean): Cells[] =>
    order.notes.filter((it) => it.forGuides === forGuides).map(({ text }) => [[column, text]]);
  const parts = [
    [detailCells(ctx, order, trip, partner)],
    order.participants.map((it) => travellerCells(ctx, it)),
    lineCells(order, trip),
    paymentCells(ctx, order),
    notes(NOTE.forOffice, false),
    notes(NOTE.forGuides, true),
  ];
  const length = Math.max(...parts.map((it) => it.length));
  const always: Cells = [
    [KEY.code, order.code],
    [MONEY.currency, order.currency],
  ];
  return Array.from({ length }, (_, at) => [...parts.flatMap((it) => it[at] ?? []), ...always]);
}

const soldIn = ({ workspace }: Context): Prisma.OrderWhereInput => ({
  workspaceId: workspace.id,
  sandbox: false,
  tripId: { not: null },
  status: { not: 'DRAFT' },
});

async function* pagesOf(ctx: Context): AsyncGenerator<Cells[]> {
  let after: string | undefined;
  do {
    const where = { ...soldIn(ctx), id: { gt: after } };
    // One snapshot, so that an order agrees with its payments while sales go on.
    const orders = await transaction(
      ctx,
      ({ db }) =>
        db.order.findMany({ where, include: WHOLE_ORDER, orderBy: { id: 'asc' }, take: PAGE }),
      { isolationLevel: 'RepeatableRead' },
    );
    yield (await Promise.all(orders.map((it) => rowsOf(ctx, it)))).flat();
    after = orders[PAGE - 1]?.id;
  } while (after);
}

/** Those on a trip, oldest first, without drafts and sandbox orders. More than `most` are refused. */
export async function* exportOrders(ctx: Context, most?: number): AsyncGenerator<string> {
  demand(ctx, 'viewOrders');
  if (most && (await ctx.db.order.count({ where: soldIn(ctx) })) > most)
    throw new WaypostError(
      'TOO_LARGE',
      `There are more than ${most} orders. Use \`waypost export orders\`.`,
    );
  await emit(ctx, 'DATA_EXPORTED', { what: 'orders' });
  yield* writeSheet(
    ORDER_COLUMNS.filter((it) => !NOT_WRITTEN.includes(it)),
    pagesOf(ctx),
  );
}
