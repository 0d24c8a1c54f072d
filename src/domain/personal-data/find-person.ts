import type * as Row from '../../platform/database/client.ts';
import { email as emailInput, parse } from '../../platform/input.ts';
import { unique } from '../../platform/lists.ts';
import type { Context } from '../context/context.ts';

/** The rows of one workspace that an address leads to, live and sandbox alike. */
export interface Person {
  email: string;
  /** Further ways in which their details are written. */
  spellings?: string[];
  /** That address, and the others of a client that has been merged. */
  emails: string[];
  /** Never a server administrator, who belongs to no workspace. */
  users: Row.User[];
  clients: Row.Client[];
  /** Their entries as a company's contact. */
  contacts: Row.ClientContact[];
  /** Those of which they are the client or the contact. */
  orders: Row.Order[];
  /** Their entries as a participant of others' orders. */
  travels: Row.Participant[];
  enrollments: Row.Enrollment[];
  quotations: Row.Quotation[];
  /** Those whose contact they are. */
  groups: Row.Group[];
}

export const idsOf = (rows: readonly { id: string }[]): string[] => rows.map(({ id }) => id);

export const addressIn = (text: string): string => parse(emailInput.toLowerCase(), text, 'email');

/** The given address first, and then its stored spellings and all that merges have tied to them. */
export async function addressesOf({ db, workspace }: Context, address: string): Promise<string[]> {
  const email = addressIn(address);
  const tied = await db.$queryRaw<{ own: string; alias: string | null }[]>`
    SELECT c.email AS own, a.email AS alias
    FROM (VALUES (false), (true)) AS kind(sandbox)
    CROSS JOIN clients_at(${workspace.id}::uuid, kind.sandbox, ${email}) c
    LEFT JOIN "ClientAlias" a ON a."clientId" = c.id ORDER BY a.id`;
  const all = [email, ...tied.flatMap(({ own, alias }) => [own, alias ?? own])];
  const folded = await db.$queryRaw<{ it: string }[]>`SELECT mailbox(unnest(${all}::text[])) AS it`;
  return unique([...all, ...folded.map(({ it }) => it)]);
}

/** Letter case and spelling do not matter. Accents do: they can make it another's mailbox. */
export async function findPerson(ctx: Context, address: string): Promise<Person> {
  const { db, workspace } = ctx;
  const emails = await addressesOf(ctx, address);
  const workspaceId = workspace.id;
  const clients = await db.$queryRaw<Row.Client[]>`
    SELECT * FROM "Client"
    WHERE "workspaceId" = ${workspaceId}::uuid AND mailbox(email) = ANY(${emails}) ORDER BY id`;
  const orders = await db.$queryRaw<Row.Order[]>`
    SELECT * FROM "Order" WHERE "workspaceId" = ${workspaceId}::uuid
      AND ("clientId" = ANY(${idsOf(clients)}::uuid[]) OR mailbox(contact->>'email') = ANY(${emails}))
    ORDER BY id`;
  return {
    email: addressIn(address),
    emails,
    clients,
    orders,
    users: await db.$queryRaw`
      SELECT * FROM "User"
      WHERE "workspaceId" = ${workspaceId}::uuid AND mailbox(email) = ANY(${emails}) ORDER BY id`,
    contacts: await db.$queryRaw`
      SELECT p.* FROM "ClientContact" p JOIN "Client" c ON c.id = p."clientId"
      WHERE c."workspaceId" = ${workspaceId}::uuid AND mailbox(p.email) = ANY(${emails})`,
    travels: await db.$queryRaw`
      SELECT p.* FROM "Participant" p JOIN "Order" o ON o.id = p."orderId"
      WHERE o."workspaceId" = ${workspaceId}::uuid AND mailbox(p.email) = ANY(${emails})
        AND o.id <> ALL(${idsOf(orders)}::uuid[])`,
    enrollments: await db.$queryRaw`
      SELECT * FROM "Enrollment" WHERE "workspaceId" = ${workspaceId}::uuid
        AND ("clientId" = ANY(${idsOf(clients)}::uuid[]) OR mailbox(contact->>'email') = ANY(${emails}))`,
    quotations: await db.$queryRaw`
      SELECT * FROM "Quotation"
      WHERE "workspaceId" = ${workspaceId}::uuid AND mailbox(contact->>'email') = ANY(${emails})`,
    groups: await db.$queryRaw`
      SELECT * FROM "Group"
      WHERE "workspaceId" = ${workspaceId}::uuid AND mailbox("contactEmail") = ANY(${emails})`,
  };
}

/** What an event may say of a person. */
export function idsOfPerson({ users, clients, orders }: Person): {
  userId?: string;
  clientIds: string[];
  orderIds: string[];
} {
  return { userId: users[0]?.id, clientIds: idsOf(clients), orderIds: idsOf(orders) };
}

/** The groups that a person leads or travels with, and their own and those groups' orders. */
export interface Near {
  groupIds: string[];
  orderIds: string[];
}

export async function surroundingsOf({ db }: Context, person: Person): Promise<Near> {
  const id = { in: [...idsOf(person.orders), ...person.travels.map(({ orderId }) => orderId)] };
  const groups = await db.group.findMany({ where: { orders: { some: { id } } } });
  const groupIds = idsOf([...groups, ...person.groups]);
  const orders = await db.order.findMany({
    where: { OR: [{ id }, { groupId: { in: groupIds } }] },
    select: { id: true },
  });
  return { groupIds, orderIds: idsOf(orders) };
}
