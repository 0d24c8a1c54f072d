import { z } from 'zod';
import { isId } from '../../platform/crypto.ts';
import { type Enrollment, EnrollmentStatus } from '../../platform/database/client.ts';
import { notFound } from '../../platform/errors.ts';
import { id, list, parse } from '../../platform/input.ts';
import { type Page, type PageRequest, paginate } from '../../platform/paging.ts';
import { sortsOf } from '../../platform/sorting.ts';
import { may } from '../context/actor.ts';
import { childReader, rowReader } from '../context/batched.ts';
import type { Context } from '../context/context.ts';
import { ownedByActor } from '../orders/find-orders.ts';

export const enrollmentStatus = z.enum(EnrollmentStatus).meta({
  title: 'EnrollmentStatus',
  description: 'Where an enrollment stands. INITIAL waits for its first payment or its start.',
});

export const enrollmentFilter = z
  .object({
    statuses: list(enrollmentStatus).optional().describe('With any of these.'),
    productId: id.optional().describe('On this plan.'),
    clientId: id.optional().describe('Of this client.'),
    sandbox: z.boolean().default(false).describe('Sandbox enrollments, in place of live ones.'),
  })
  .meta({ title: 'EnrollmentFilter' });

export const ENROLLMENT_SORTS = sortsOf('Enrollment', {
  CREATED_AT: ['createdAt', 'instant'],
  STARTS_AT: ['startsAt', 'instant'],
  ENDS_AT: ['endsAt', 'instant?'],
});

/** Newest first. */
export function listEnrollments(
  { db, workspace }: Context,
  filter: z.input<typeof enrollmentFilter>,
  page: PageRequest,
): Promise<Page<Enrollment>> {
  const { statuses, ...columns } = parse(enrollmentFilter, filter, 'filter');
  const where = { ...columns, workspaceId: workspace.id, status: statuses && { in: statuses } };
  return paginate(page, 'newestFirst', {
    sorts: ENROLLMENT_SORTS,
    read: (slice) => db.enrollment.findMany({ ...slice, where: { AND: [where, slice.where] } }),
    count: () => db.enrollment.count({ where }),
  });
}

/** The newest 100. */
export async function ownEnrollments(ctx: Context): Promise<Enrollment[]> {
  return ctx.db.enrollment.findMany({
    where: await ownedByActor(ctx),
    orderBy: { id: 'desc' },
    take: 100,
  });
}

export const enrollmentById = rowReader(({ db, workspace }, ids) =>
  db.enrollment.findMany({ where: { id: { in: ids }, workspaceId: workspace.id } }),
);

export const periodsOf = childReader('enrollmentId', ({ db }, ids) =>
  db.period.findMany({ where: { enrollmentId: { in: ids } }, orderBy: { start: 'asc' } }),
);

/** Staff find any enrollment, and others their own. */
export async function findEnrollment(
  ctx: Context,
  enrollmentId: string,
): Promise<Enrollment | null> {
  if (!isId(enrollmentId)) return null;
  if (may(ctx, 'viewOrders')) return enrollmentById(ctx, enrollmentId.toLowerCase());
  return ctx.db.enrollment.findFirst({ where: { id: enrollmentId, ...(await ownedByActor(ctx)) } });
}

/** One that the actor may change or use: their own or, with manageEnrollments, any. */
export async function requireEnrollment(
  ctx: Context,
  enrollmentId: string,
  field = 'enrollmentId',
): Promise<Enrollment> {
  const reach = may(ctx, 'manageEnrollments')
    ? { workspaceId: ctx.workspace.id }
    : await ownedByActor(ctx);
  const enrollment = await ctx.db.enrollment.findFirst({
    where: { id: parse(id, enrollmentId, field), ...reach },
  });
  if (!enrollment) throw notFound(field, 'enrollment');
  return enrollment;
}

export const enrollmentOfOrder = childReader('orderId', ({ db }, ids) =>
  db.period.findMany({
    where: { orderId: { in: ids } },
    select: { orderId: true, enrollment: true },
  }),
);
