import { z } from 'zod';
import { newId } from '../../platform/crypto.ts';
import type { Enrollment, Order } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { currency, id, instant, integer, line } from '../../platform/input.ts';
import { currentUser } from '../accounts/find-users.ts';
import { clientAt } from '../clients/aliases.ts';
import { type Contact, clientInput } from '../clients/client-input.ts';
import { demand, may } from '../context/actor.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { orderById } from '../orders/find-orders.ts';
import { demandSameInput, idempotencyOf } from '../orders/idempotency.ts';
import { withSalesLock } from '../orders/locks.ts';
import { guestLanguage } from '../orders/order-input.ts';
import { advance, MAX_PERIODS } from './advance.ts';
import { nextStartOf, scheduleAfterTrial } from './periods.ts';
import { planOnSale } from './plan-price.ts';
import { aboutOf } from './status.ts';
import { withEnrollment } from './with-enrollment.ts';

export const quantity = integer(1, 10_000);

export const planPurchase = z
  .object({
    productId: id.describe('The plan.'),
    quantity: quantity.default(1).describe('How many. Default 1.'),
    client: clientInput.optional().describe('Who is billed. Default: the user who is logged in.'),
    language: guestLanguage,
    currency: currency.optional().describe("The price list. Default: the workspace's currency."),
    idempotencyKey: line(255)
      .optional()
      .describe('A repeat with the same key and input returns the first.'),
  })
  .meta({ title: 'BuyPlanInput' });

export const enrollmentInput = planPurchase
  .extend({
    startsAt: instant
      .optional()
      .describe('For staff: the anchor. Default now. Periods in the past are billed.'),
  })
  .meta({ title: 'CreateEnrollmentInput' });

export type EnrollmentRequest = z.output<typeof enrollmentInput>;

export interface Enrolled {
  enrollment: Enrollment;
  orders: Order[];
}

async function ownContact(ctx: Context, field: string): Promise<Contact> {
  const { email, firstName, lastName } = (await currentUser(ctx)) ?? {};
  if (!email) throw invalid(field, 'is required, unless a user with an address is logged in.');
  return { email, firstName: firstName ?? email.replace(/@.*/, ''), lastName: lastName ?? '' };
}

/** The client's row is held, so that two requests of one client take turns. */
async function lockClient(tx: Context, contact: Contact): Promise<string> {
  const known = await clientAt(tx, contact.email, tx.actor.sandbox);
  const key = {
    workspaceId: tx.workspace.id,
    sandbox: tx.actor.sandbox,
    email: known?.email ?? contact.email.toLowerCase(),
  };
  const data = { ...contact, ...key, createdAt: tx.clock.now() };
  const [created] = await tx.db.client.createManyAndReturn({ data, skipDuplicates: true });
  if (created) await emit(tx, 'CLIENT_CREATED', { clientId: created.id });
  const client = created ?? (await tx.db.client.findFirstOrThrow({ where: key }));
  await tx.db.$executeRaw`SELECT FROM "Client" WHERE id = ${client.id}::uuid FOR NO KEY UPDATE`;
  return client.id;
}

async function repeatOf(tx: Context, request: EnrollmentRequest): Promise<Enrolled | undefined> {
  const idempotency = idempotencyOf(tx, request);
  if (!idempotency) return undefined;
  const { idempotencyKey } = idempotency;
  await tx.db.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${idempotencyKey}, 7))`;
  const enrollment = await tx.db.enrollment.findFirst({
    where: { workspaceId: tx.workspace.id, idempotencyKey },
  });
  if (!enrollment) return undefined;
  demandSameInput(enrollment, idempotency);
  const first = await tx.db.period.findFirst({
    where: { enrollmentId: enrollment.id },
    orderBy: { start: 'asc' },
  });
  const order = first?.orderId && (await orderById(tx, first.orderId));
  return { enrollment, orders: order ? [order] : [] };
}

/** `isPurchase` skips the trial, and demands an order. `at` goes before the names of fields. */
export function createEnrollment(
  ctx: Context,
  request: EnrollmentRequest,
  { isPurchase = false, at = '' } = {},
): Promise<Enrolled> {
  if (request.startsAt) demand(ctx, 'manageEnrollments');
  return withSalesLock(ctx, async (tx) => {
    const repeat = await repeatOf(tx, request);
    if (repeat) return repeat;
    const { actor, workspace } = tx;
    const { productId, currency: unit = workspace.currency } = request;
    const wish = {
      productId,
      quantity: request.quantity,
      currency: unit,
      timeZone: workspace.timeZone,
    };
    const startsAt = request.startsAt ? new Date(request.startsAt) : tx.clock.now();
    const plan = await planOnSale(tx, wish, startsAt, `${at}productId`);
    const contact = request.client ?? (await ownContact(tx, `${at}client`));
    const clientId = await lockClient(tx, contact);
    const isStaff = may(tx, 'manageEnrollments');
    const userId = actor.kind === 'user' && !(isStaff && request.client) ? actor.id : null;

    const holders = [{ clientId }, ...(userId ? [{ userId }] : [])];
    const hasTrial =
      plan.trialIntervalCount > 0 &&
      !isPurchase &&
      !(await tx.db.period.findFirst({
        where: { productId, isTrial: true, enrollment: { OR: holders } },
      }));
    const created = await tx.db.enrollment.create({
      data: {
        ...wish,
        ...(hasTrial
          ? scheduleAfterTrial(startsAt, wish.timeZone, plan)
          : { anchorAt: startsAt, elapsed: 0 }),
        ...idempotencyOf(tx, request),
        id: newId(),
        workspaceId: workspace.id,
        sandbox: actor.sandbox,
        status: 'INITIAL',
        clientId,
        userId,
        apiKeyId: actor.kind === 'apiKey' ? actor.id : null,
        contact,
        language: request.language,
        terms: plan,
        onAccount: isStaff && !isPurchase,
        startsAt,
        createdAt: tx.clock.now(),
      },
    });
    if (nextStartOf(created, MAX_PERIODS - 1) <= tx.clock.now())
      throw invalid(`${at}startsAt`, `must be less than ${MAX_PERIODS - 1} periods ago.`);
    await emit(tx, 'ENROLLMENT_CREATED', aboutOf(created));
    const [enrollment, orders] = await withEnrollment(tx, created.id, advance);
    if (isPurchase && orders.length === 0)
      throw invalid(
        `${at}productId`,
        'is billed when a period ends, so it cannot be bought. Use createEnrollment.',
      );
    return { enrollment, orders };
  });
}
