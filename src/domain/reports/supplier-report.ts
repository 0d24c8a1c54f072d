import { z } from 'zod';
import { addDays, dayOf, localTimeOf, timeOf } from '../../platform/calendar.ts';
import type { Supplier } from '../../platform/database/client.ts';
import { checkDayRange } from '../../platform/day-range.ts';
import { day, id, parse } from '../../platform/input.ts';
import { requireRecord } from '../catalog/records.ts';
import { type Context, type Services, systemContext } from '../context/context.ts';
import { transaction } from '../context/transaction.ts';
import { emit } from '../events/emit.ts';

const SENT_AT = '18:00';
const MAX_DAYS = 92;

export const supplierQuery = z
  .object({
    supplierId: id.describe('The supplier.'),
    from: day.describe('The first day of departure.'),
    to: day.describe('The last.'),
  })
  .meta({ title: 'SupplierReportInput' });

export interface SupplierRow {
  localStartsAt: string;
  tripName: string;
  productName: string;
  variantName: string;
  orders: number;
  participants: number;
  /** Of an extra that is sold by the piece. */
  quantity: number | null;
}

export interface SupplierReport {
  supplier: Supplier;
  from: string;
  to: string;
  rows: SupplierRow[];
}

/** What is booked of a supplier's products, by departure. It holds no names and no prices. */
export async function supplierReport(
  ctx: Context,
  input: z.input<typeof supplierQuery>,
): Promise<SupplierReport> {
  const { supplierId, from, to } = parse(supplierQuery, input);
  checkDayRange(from, to, { most: MAX_DAYS });
  const supplier = await requireRecord(ctx, 'supplier', supplierId, 'supplierId');
  const rows = await ctx.db.$queryRaw<SupplierRow[]>`
    SELECT d."localStartsAt", o."tripName", b."productName", b."variantName",
      count(DISTINCT o.id)::int AS orders, sum(cardinality(b."participantIds"))::int AS participants,
      CASE WHEN count(b.quantity) > 0 THEN sum(b.places)::int END AS quantity
    FROM "Product" p
    JOIN "Departure" d ON d."tripId" = p."tripId"
    JOIN "Order" o ON o."departureId" = d.id
    JOIN "Booking" b ON b."orderId" = o.id AND b."productId" = p.id
    WHERE p."supplierId" = ${supplier.id}::uuid AND NOT o.sandbox
      AND o.status IN ('CONFIRMED', 'COMPLETED', 'LOCKED')
      AND d."localStartsAt" BETWEEN ${`${from}T00:00`} AND ${`${to}T23:59`}
    GROUP BY 1, 2, 3, 4 ORDER BY 1, 2, 3, 4`;
  return { supplier, from, to, rows };
}

export async function sendSupplierReport(
  ctx: Context,
  input: z.input<typeof supplierQuery>,
): Promise<SupplierReport> {
  const report = await supplierReport(ctx, input);
  await emit(ctx, 'SUPPLIER_REPORT_DUE', {
    supplierId: report.supplier.id,
    from: report.from,
    to: report.to,
  });
  return report;
}

/** Each evening, tomorrow's bookings, if any. After downtime: the day that is still ahead. */
export async function sendDailySupplierReports(services: Services): Promise<void> {
  const suppliers = await services.db.supplier.findMany({
    where: { dailyReport: true, archivedAt: null },
    include: { workspace: true },
  });
  for (const { id: supplierId, reportedFor, workspace } of suppliers) {
    const now = localTimeOf(services.clock.now(), workspace.timeZone);
    const due = addDays(dayOf(now), timeOf(now) >= SENT_AT ? 1 : 0);
    if ((reportedFor ?? '') >= due) continue;
    await transaction(systemContext(services, workspace), async (tx) => {
      const { count } = await tx.db.supplier.updateMany({
        where: { id: supplierId, reportedFor },
        data: { reportedFor: due },
      });
      const query = { supplierId, from: due, to: due };
      if (count > 0 && (await supplierReport(tx, query)).rows.length > 0)
        await sendSupplierReport(tx, query);
    });
  }
}
