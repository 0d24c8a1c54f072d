// Two records of one person become one. Sales pause meanwhile, so none lands on the one that goes.
import { z } from 'zod';
import type { Client } from '../../platform/database/client.ts';
import { invalid, notFound } from '../../platform/errors.ts';
import { id, parse } from '../../platform/input.ts';
import { pauseSales } from '../catalog/edit-catalog.ts';
import type { Context } from '../context/context.ts';
import { transaction } from '../context/transaction.ts';
import { emit } from '../events/emit.ts';
import { isWalkIn, mailboxOf } from './client-input.ts';
import { readdressSales } from './readdress.ts';

export const clientMerge = z
  .object({
    clientId: id.describe('The client that stays.'),
    duplicateId: id.describe('The client that goes. Its address leads to the other from then on.'),
  })
  .meta({ title: 'MergeClientsInput' });

async function lockClient(tx: Context, clientId: string, field: string): Promise<Client> {
  const [client] = await tx.db.$queryRaw<Client[]>`
    SELECT * FROM "Client" WHERE id = ${clientId}::uuid AND "workspaceId" = ${tx.workspace.id}::uuid
    FOR UPDATE`;
  if (!client) throw notFound(field, 'client');
  if (!mailboxOf(client) && !isWalkIn(client))
    throw invalid(field, 'has been erased or stands for an API key, and cannot be merged.');
  return client;
}

/** The later word on marketing. Of two at one moment, the no. */
function lastConsentOf(kept: Client, gone: Client): Partial<Client> {
  const timeOf = (it: Client): number => it.marketingConsentAt?.getTime() ?? 0;
  const isLater =
    timeOf(gone) === timeOf(kept) ? gone.marketingConsent === false : timeOf(gone) > timeOf(kept);
  const { marketingConsent, marketingConsentAt, marketingConsentSource } = isLater ? gone : kept;
  return { marketingConsent, marketingConsentAt, marketingConsentSource };
}

/** The one that stays keeps its details, and takes those that it lacks. */
function mergedDetails(kept: Client, gone: Client): Partial<Client> {
  return {
    email: isWalkIn(kept) && !isWalkIn(gone) ? gone.email : kept.email,
    companyName: kept.companyName ?? gone.companyName,
    phone: kept.phone ?? gone.phone,
    uniqueId: kept.uniqueId ?? gone.uniqueId,
    address: kept.address ?? gone.address,
    country: kept.country ?? gone.country,
    createdAt: gone.createdAt < kept.createdAt ? gone.createdAt : kept.createdAt,
    ...lastConsentOf(kept, gone),
  };
}

/** All that points at a client. Of a segment or a contact that both have, one is left. */
async function repoint({ db }: Context, from: string, to: string): Promise<void> {
  await db.$executeRaw`
    DELETE FROM "SegmentMember" WHERE "clientId" = ${from}::uuid
      AND "segmentId" IN (SELECT "segmentId" FROM "SegmentMember" WHERE "clientId" = ${to}::uuid)`;
  await db.$executeRaw`
    WITH twice AS (
      DELETE FROM "ClientContact" WHERE "clientId" = ${from}::uuid
        AND mailbox(email) IN (SELECT mailbox(email) FROM "ClientContact" WHERE "clientId" = ${to}::uuid)
      RETURNING *
    )
    UPDATE "ClientContact" c SET invoices = c.invoices OR twice.invoices,
      "paymentReceipts" = c."paymentReceipts" OR twice."paymentReceipts",
      "orderConfirmations" = c."orderConfirmations" OR twice."orderConfirmations"
    FROM twice WHERE c."clientId" = ${to}::uuid AND mailbox(c.email) = mailbox(twice.email)`;
  const move = { where: { clientId: from }, data: { clientId: to } };
  await db.segmentMember.updateMany(move);
  await db.clientContact.updateMany(move);
  await db.clientAlias.updateMany(move);
  await db.order.updateMany(move);
  await db.enrollment.updateMany(move);
  await db.delivery.updateMany(move);
  await db.note.updateMany(move);
}

export function mergeClients(ctx: Context, input: z.input<typeof clientMerge>): Promise<Client> {
  const { clientId, duplicateId } = parse(clientMerge, input);
  return transaction(ctx, async (tx) => {
    await pauseSales(tx);
    const kept = await lockClient(tx, clientId, 'clientId');
    const gone = await lockClient(tx, duplicateId, 'duplicateId');
    if (gone.id === kept.id) throw invalid('duplicateId', 'must be another client.');
    if (gone.sandbox !== kept.sandbox)
      throw invalid('duplicateId', 'cannot be merged, as only one of the two is of the sandbox.');

    await repoint(tx, gone.id, kept.id);
    await tx.db.client.delete({ where: { id: gone.id } });
    const client = await tx.db.client.update({
      where: { id: kept.id },
      data: mergedDetails(kept, gone),
    });
    const { workspaceId, sandbox, email } = client.email === kept.email ? gone : kept;
    await tx.db.clientAlias.create({
      data: { id: gone.id, clientId, workspaceId, sandbox, email },
    });
    await readdressSales(tx, client);
    await emit(tx, 'CLIENT_MERGED', { clientId, duplicateId });
    return client;
  });
}
