import type * as Row from '../../platform/database/client.ts';
import { email as emailInput, parse } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';

/** The rows of one workspace that an address leads to, live and sandbox alike. */
export interface Person {
  email: string;
  /** Never a server administrator, who belongs to no workspace. */
  user: Row.User | null;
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

/** Addresses are compared with `lower`: Prisma's ILIKE would take `_` for any letter. */
export async function findPerson({ db, workspace }: Context, address: string): Promise<Person> {
  const email = addressIn(address);
  const workspaceId = workspace.id;
  const clients = await db.client.findMany({ where: { workspaceId, email } });
  const orders = await db.$queryRaw<Row.Order[]>`
    SELECT * FROM "Order" WHERE "workspaceId" = ${workspaceId}::uuid
      AND ("clientId" = ANY(${idsOf(clients)}::uuid[]) OR lower(contact->>'email') = ${email})
    ORDER BY id`;
  return {
    email,
    clients,
    orders,
    user: await db.user.findFirst({ where: { workspaceId, email } }),
    contacts: await db.$queryRaw`
      SELECT p.* FROM "ClientContact" p JOIN "Client" c ON c.id = p."clientId"
      WHERE c."workspaceId" = ${workspaceId}::uuid AND lower(p.email) = ${email}`,
    travels: await db.$queryRaw`
      SELECT p.* FROM "Participant" p JOIN "Order" o ON o.id = p."orderId"
      WHERE o."workspaceId" = ${workspaceId}::uuid AND lower(p.email) = ${email}
        AND o.id <> ALL(${idsOf(orders)}::uuid[])`,
    enrollments: await db.$queryRaw`
      SELECT * FROM "Enrollment" WHERE "workspaceId" = ${workspaceId}::uuid
        AND ("clientId" = ANY(${idsOf(clients)}::uuid[]) OR lower(contact->>'email') = ${email})`,
    quotations: await db.$queryRaw`
      SELECT * FROM "Quotation"
      WHERE "workspaceId" = ${workspaceId}::uuid AND lower(contact->>'email') = ${email}`,
    groups: await db.$queryRaw`
      SELECT * FROM "Group"
      WHERE "workspaceId" = ${workspaceId}::uuid AND lower("contactEmail") = ${email}`,
  };
}

/** What an event may say of a person. */
export function idsOfPerson({ user, clients, orders }: Person): {
  userId?: string;
  clientIds: string[];
  orderIds: string[];
} {
  return { userId: user?.id, clientIds: idsOf(clients), orderIds: idsOf(orders) };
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
