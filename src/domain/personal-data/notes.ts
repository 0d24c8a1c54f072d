// A person in internal notes: those on their own records, and those that name them.
import { Prisma } from '../../platform/database/client.ts';
import type { Context } from '../context/context.ts';
import { idsOf, type Near, type Person, surroundingsOf } from './find-person.ts';
import { detailsOf, patternOf, strike } from './mentions.ts';

const { sql } = Prisma;

function theirOwn({ orders, clients }: Person): Prisma.Sql {
  return sql`("orderId" = ANY(${idsOf(orders)}::uuid[])
    OR "clientId" = ANY(${idsOf(clients)}::uuid[]))`;
}

/** On the orders around them, on those orders' clients, and on their departures. */
function nearby({ orderIds }: Near): Prisma.Sql {
  return sql`EXISTS (
    SELECT FROM "Order" o WHERE o.id = ANY(${orderIds}::uuid[]) AND (o.id = "Note"."orderId"
      OR o."clientId" = "Note"."clientId" OR o."departureId" = "Note"."departureId"))`;
}

export async function notesAbout(ctx: Context, person: Person): Promise<object[]> {
  const near = await surroundingsOf(ctx, person);
  return ctx.db.$queryRaw`
    SELECT "createdAt", "orderId", "clientId", "departureId", text FROM "Note"
    WHERE "workspaceId" = ${ctx.workspace.id}::uuid AND (${theirOwn(person)}
      OR text ~* ${patternOf(person.emails)}
      OR text ~* ${patternOf(detailsOf(person))} AND ${nearby(near)})
    ORDER BY id`;
}

export async function eraseNotes(
  { db, workspace }: Context,
  person: Person,
  near: Near,
): Promise<void> {
  const all = sql`"workspaceId" = ${workspace.id}::uuid`;
  const around = sql`${all} AND ${nearby(near)}`;
  await db.$executeRaw`DELETE FROM "Note" WHERE ${theirOwn(person)}`;
  await db.$executeRaw(strike('Note', ['text'], patternOf(detailsOf(person)), around));
  await db.$executeRaw(strike('Note', ['text'], patternOf(person.emails), all));
}
