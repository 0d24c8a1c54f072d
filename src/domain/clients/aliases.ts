// The addresses of clients that were merged away still lead to the client that they joined.

import type { Client } from '../../platform/database/client.ts';
import { alreadyExists } from '../../platform/errors.ts';
import { isSameMailbox } from '../../platform/typed/mailbox.ts';
import { childReader } from '../context/batched.ts';
import type { Context } from '../context/context.ts';

export const aliasesOf = childReader('clientId', ({ db }, ids) =>
  db.clientAlias.findMany({ where: { clientId: { in: ids } }, orderBy: { id: 'asc' } }),
);

/**
 * The clients who have this mailbox, or had it before a merge. There are several only where an
 * earlier release stored it under two spellings.
 */
export function clientsAt(
  { db, workspace }: Context,
  address: string,
  sandbox: boolean,
): Promise<Client[]> {
  return db.$queryRaw`
    SELECT * FROM clients_at(${workspace.id}::uuid, ${sandbox}, ${address.toLowerCase()})`;
}

/** The one of them who gets new orders. */
export async function clientAt(
  ctx: Context,
  address: string,
  sandbox: boolean,
): Promise<Client | null> {
  return (await clientsAt(ctx, address, sandbox))[0] ?? null;
}

/**
 * For a client that has just been given its address: asked earlier, a merge could come between.
 * Another's mailbox is refused. An alias of its own changes places with the address it had `before`.
 */
export async function claimAddress(ctx: Context, client: Client, before?: string): Promise<void> {
  const { id: clientId, sandbox, email } = client;
  const owners = await clientsAt(ctx, email, sandbox);
  const isRespelled = before !== undefined && isSameMailbox(before, email);
  const alias = await ctx.db.clientAlias.findFirst({
    where: { workspaceId: client.workspaceId, sandbox, email },
  });
  const isShared = !isRespelled && owners.some(({ id }) => id !== clientId);
  if (alias ? alias.clientId !== clientId : isShared) throw alreadyExists('email', email);
  if (alias) await ctx.db.clientAlias.update({ where: { id: alias.id }, data: { email: before } });
}
