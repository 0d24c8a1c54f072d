// The addresses of clients that were merged away still lead to the client that they joined.
import type { Client } from '../../platform/database/client.ts';
import { alreadyExists } from '../../platform/errors.ts';
import { childReader } from '../context/batched.ts';
import type { Context } from '../context/context.ts';

export const aliasesOf = childReader('clientId', ({ db }, ids) =>
  db.clientAlias.findMany({ where: { clientId: { in: ids } }, orderBy: { id: 'asc' } }),
);

/** The client who has this address, or had it before a merge. */
export async function clientAt(
  { db, workspace }: Context,
  address: string,
  sandbox: boolean,
): Promise<Client | null> {
  const [client] = await db.$queryRaw<Client[]>`
    SELECT * FROM "Client" WHERE "workspaceId" = ${workspace.id}::uuid AND sandbox = ${sandbox}
      AND email = present_address(${workspace.id}::uuid, ${sandbox}, ${address.toLowerCase()})`;
  return client ?? null;
}

/**
 * For a client that has just been given its address: asked earlier, a merge could come between.
 * Another's alias is refused. One of its own changes places with the address that it had `before`.
 */
export async function claimAddress(
  { db }: Context,
  client: Client,
  before?: string,
): Promise<void> {
  const { workspaceId, sandbox, email } = client;
  const alias = await db.clientAlias.findFirst({ where: { workspaceId, sandbox, email } });
  if (!alias) return;
  if (alias.clientId !== client.id) throw alreadyExists('email', email);
  await db.clientAlias.update({ where: { id: alias.id }, data: { email: before } });
}
