import { z } from 'zod';
import type { UsageReport } from '../../platform/database/client.ts';
import { invalid, WaypostError } from '../../platform/errors.ts';
import { id, integer, line, parse } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { advance } from './advance.ts';
import { MAX_UNITS } from './bill-period.ts';
import { agreedPlanOf, periodAt } from './periods.ts';
import { aboutOf, demandStatus } from './status.ts';
import { withEnrollment } from './with-enrollment.ts';

export const usageInput = z
  .object({
    enrollmentId: id.describe('An enrollment on a METERED plan.'),
    units: integer(1, MAX_UNITS).describe('How much was used.'),
    idempotencyKey: line(255).describe('A repeat on this enrollment returns the first report.'),
  })
  .meta({ title: 'UsageInput' });

/** It counts in the period in which it arrives, so a period that has been billed never changes. */
export async function reportUsage(
  ctx: Context,
  input: z.input<typeof usageInput>,
): Promise<UsageReport> {
  const { enrollmentId, units, idempotencyKey } = parse(usageInput, input);
  const [, report] = await withEnrollment(ctx, enrollmentId, async (tx, standing) => {
    const first = await tx.db.usageReport.findFirst({ where: { enrollmentId, idempotencyKey } });
    if (first?.units === units) return first;
    if (first)
      throw new WaypostError(
        'IDEMPOTENCY_CONFLICT',
        'This idempotency key was used with other units. Use a new key.',
        { field: 'idempotencyKey' },
      );

    const { enrollment, periods } = standing;
    const reportedAt = tx.clock.now();
    if (!periodAt(periods, reportedAt)) await advance(tx, standing);
    demandStatus(enrollment, ['ACTIVE'], 'take usage');
    const period = periods.at(-1);
    if (agreedPlanOf(enrollment).usageCalculationType !== 'METERED')
      throw invalid('enrollmentId', 'is not on a METERED plan.');
    if (!period || period.end <= reportedAt)
      throw invalid('enrollmentId', 'is catching up on its periods. Try again.');
    if (period.usage + units > MAX_UNITS)
      throw invalid('units', `would make over ${MAX_UNITS} in one period.`);
    await tx.db.period.update({ where: { id: period.id }, data: { usage: { increment: units } } });
    await emit(tx, 'ENROLLMENT_USAGE_REPORTED', { ...aboutOf(enrollment, period), units });
    return tx.db.usageReport.create({
      data: { enrollmentId, periodId: period.id, units, idempotencyKey, reportedAt },
    });
  });
  return report;
}
