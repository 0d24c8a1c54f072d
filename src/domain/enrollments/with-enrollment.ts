// Whatever changes an enrollment holds its row, so a renewal and an ending take turns.
import { after, HOUR } from '../../platform/clock.ts';
import type { Enrollment, Prisma } from '../../platform/database/client.ts';
import { notFound } from '../../platform/errors.ts';
import type { Context } from '../context/context.ts';
import { withSalesLock } from '../orders/locks.ts';
import { type Standing, standingOf } from './ask-adapter.ts';
import { adapterFor, isBuiltIn } from './director.ts';
import { agreedPlanOf, nextStartOf } from './periods.ts';

/** The first moment at which something can fall due. */
function reviewAtOf({ enrollment, periods, unpaid }: Standing, now: Date): Date | null {
  const { status, pauseReason, startsAt, endsAt } = enrollment;
  if (status === 'TERMINATED') return null;
  // Nothing tells when an adapter of the user's own changes its mind, or staff waive an order.
  const isWatched =
    pauseReason === 'OVERDUE' ||
    (status === 'ACTIVE' && !isBuiltIn(adapterFor(agreedPlanOf(enrollment))));
  const moments = [
    endsAt,
    status !== 'PAUSED' && (periods.length > 0 ? nextStartOf(enrollment) : startsAt),
    status === 'ACTIVE' && unpaid.find(({ dueAt }) => dueAt && dueAt > now)?.dueAt,
    periods.find(({ billsAtEnd }) => billsAtEnd)?.end,
    isWatched && after(now, HOUR),
  ].flatMap((it) => (it ? it.getTime() : []));
  return moments.length > 0 ? new Date(Math.min(...moments)) : null;
}

export async function lockEnrollment({ db, workspace }: Context, id: string): Promise<Enrollment> {
  const [enrollment] = await db.$queryRaw<Enrollment[]>`
    SELECT * FROM "Enrollment" WHERE id = ${id}::uuid AND "workspaceId" = ${workspace.id}::uuid
    FOR NO KEY UPDATE`;
  if (!enrollment) throw notFound('enrollmentId', 'enrollment');
  return enrollment;
}

type Work<T> = (tx: Context, standing: Standing) => Promise<T>;

/** For a transaction that already holds the catalogue steady. */
export async function changeEnrollment<T>(
  locked: Context,
  id: string,
  work: Work<T>,
): Promise<[Enrollment, T]> {
  const enrollment = await lockEnrollment(locked, id);
  const tx = { ...locked, actor: { ...locked.actor, sandbox: enrollment.sandbox } };
  const standing = await standingOf(tx, enrollment);
  const result = await work(tx, standing);
  enrollment.reviewAt = reviewAtOf(standing, tx.clock.now());
  const { id: _, workspaceId, ...data } = enrollment;
  await tx.db.enrollment.updateMany({
    where: { id },
    data: data as Prisma.EnrollmentUncheckedUpdateManyInput,
  });
  return [enrollment, result];
}

/** `work` changes the enrollment in memory. It is then stored, all or nothing with the rest. */
export function withEnrollment<T>(
  ctx: Context,
  id: string,
  work: Work<T>,
): Promise<[Enrollment, T]> {
  return withSalesLock(ctx, (locked) => changeEnrollment(locked, id, work));
}
