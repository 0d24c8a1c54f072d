// Clears a person from events, timelines and stored messages.
import { Prisma } from '../../platform/database/client.ts';
import type { Context } from '../context/context.ts';
import { EVENTS } from '../events/names.ts';
import { idsOf, type Near, type Person } from './find-person.ts';
import { detailsOf, patternOf } from './mentions.ts';

const { sql } = Prisma;

/** The keys under which our own events hold more than ids, names of things and amounts. */
const PERSONAL_KEYS = [
  'agreed',
  'body',
  'contacts',
  'detail',
  'method',
  'note',
  'orderContext',
  'reason',
  'recipient',
  'recipientEmail',
  'subject',
  'title',
];

/** Of what an outside system can publish, nothing is known to be harmless. */
const OWN_EVENTS = Object.keys(EVENTS).filter((name) => name !== 'FORGOT_PASSWORD_STARTED');

const CLEARED = sql`CASE WHEN name = ANY(${OWN_EVENTS}) THEN data - ${PERSONAL_KEYS}::text[]
  ELSE jsonb_strip_nulls(jsonb_build_object('userId', data->'userId')) END`;

const ERASED = 'Erased with the personal data in it.';

/** Whether a row, which has an order id and this text, is about the person. */
function concerning(person: Person, near: Near, text: Prisma.Sql): Prisma.Sql {
  const { emails, users, clients, orders, travels, quotations } = person;
  const orderIds = [...idsOf(orders), ...travels.map(({ orderId }) => orderId)];
  const ids = idsOf([...users, ...clients, ...quotations, ...person.enrollments]);
  const codes = [...orders, ...quotations].map(({ code }) => code);
  const details = patternOf(detailsOf(person));
  const isOfGroup = sql`${text} LIKE ANY(${near.groupIds.map((id) => `%${id}%`)}::text[])`;
  return sql`("orderId" = ANY(${orderIds}::uuid[])
    OR ${text} ~* ${patternOf(emails, [...ids, ...codes])}
    OR ("orderId" = ANY(${near.orderIds}::uuid[]) OR ${isOfGroup}) AND ${text} ~* ${details})`;
}

/**
 * Returns how many messages it cleared. Events come first: that waits for a poller which has
 * claimed one, so that the messages and timeline entries which it makes are cleared too.
 */
export async function eraseHistory(tx: Context, person: Person, near: Near): Promise<number> {
  const workspace = sql`"workspaceId" = ${tx.workspace.id}::uuid`;
  const ofEvent = concerning(person, near, sql`data::text`);
  await tx.db.$executeRaw`
    UPDATE "Event" SET data = ${CLEARED}, error = NULL,
      address = CASE WHEN "processedAt" IS NULL THEN address END
    WHERE ${workspace} AND ${ofEvent}`;
  await tx.db.$executeRaw`
    UPDATE "TimelineEntry" SET data = ${CLEARED}
    WHERE "orderId" IN (SELECT id FROM "Order" WHERE ${workspace}) AND ${ofEvent}`;

  // A waiting job holds only an id and a count of attempts. Raising the count overtakes it, and
  // also keeps an attempt that is under way from recording the receiver's answer.
  const cleared = await tx.db.$queryRaw<{ id: string }[]>`
    UPDATE "Delivery" SET
      message = NULL, error = ${ERASED}, key = id::text, "providerId" = NULL,
      recipient = CASE channel WHEN 'WEBHOOK' THEN recipient ELSE '' END,
      attempts = attempts + (status = 'QUEUED')::int, "nextAttemptAt" = NULL,
      status = CASE WHEN status IN ('QUEUED', 'KEPT') THEN 'DROPPED' ELSE status END
    WHERE ${workspace} AND ${concerning(person, near, sql`concat_ws(' ', recipient, message)`)}
    RETURNING id`;
  const ids = idsOf(cleared);
  await tx.db.$executeRaw`
    UPDATE "DeliveryStep" SET detail = NULL WHERE "deliveryId" = ANY(${ids}::uuid[])`;
  await tx.db.$executeRaw`
    UPDATE "Event" SET data = ${CLEARED} WHERE ${workspace} AND data->>'deliveryId' = ANY(${ids})`;
  return ids.length;
}
