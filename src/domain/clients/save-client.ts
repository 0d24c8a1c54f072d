import { z } from 'zod';
import { changesTo } from '../../platform/changes.ts';
import type { Client } from '../../platform/database/client.ts';
import { orTaken } from '../../platform/database/faults.ts';
import { invalid, notFound } from '../../platform/errors.ts';
import { email, id, list, parse, personal } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';
import { transaction } from '../context/transaction.ts';
import { emit } from '../events/emit.ts';
import { claimAddress } from './aliases.ts';
import { clientInput, isWalkIn } from './client-input.ts';
import { clientById } from './find-clients.ts';
import { readdressSales } from './readdress.ts';

const contactInput = z
  .object({
    name: personal().describe("The contact's name."),
    email: email.describe('Where their mail goes.'),
    invoices: z.boolean().optional().describe('Gets mail about invoices.'),
    paymentReceipts: z.boolean().optional().describe('Gets mail about payments.'),
    orderConfirmations: z.boolean().optional().describe("Gets mail about orders' statuses."),
  })
  .meta({ title: 'ClientContactInput' });

export const clientRecord = clientInput
  .extend({
    companyName: personal().optional().describe('Makes it a corporate client.'),
    contacts: list(contactInput, 50)
      .optional()
      .describe("A corporate client's contacts. Replaces those there are."),
  })
  .meta({ title: 'ClientRecordInput' });

const { firstName, lastName, email: address } = clientRecord.partial().shape;

export const clientChanges = changesTo(clientRecord, 'ClientRecordChanges')
  .extend({ firstName, lastName, email: address })
  .meta({ title: 'ClientRecordChanges' });

async function setContacts(
  { db }: Context,
  client: Client,
  contacts?: z.output<typeof contactInput>[] | null,
): Promise<void> {
  if (contacts?.length && !client.companyName)
    throw invalid('contacts', 'are only for a client with a companyName.');
  if (contacts === undefined && client.companyName) return;
  await db.clientContact.deleteMany({ where: { clientId: client.id } });
  await db.clientContact.createMany({
    data: (contacts ?? []).map((it) => ({ ...it, clientId: client.id })),
  });
}

export function createClient(ctx: Context, input: z.input<typeof clientRecord>): Promise<Client> {
  const { contacts, ...fields } = parse(clientRecord, input);
  const data = {
    ...fields,
    email: fields.email.toLowerCase(),
    workspaceId: ctx.workspace.id,
    createdAt: ctx.clock.now(),
  };
  return transaction(ctx, async (tx) => {
    const client = await tx.db.client.create({ data }).catch(orTaken('email', data.email));
    await claimAddress(tx, client);
    await setContacts(tx, client, contacts);
    await emit(tx, 'CLIENT_CREATED', { clientId: client.id });
    return client;
  });
}

/** Orders keep the details that they were made with, but those with no address get the new one. */
export function updateClient(
  ctx: Context,
  clientId: string,
  input: z.input<typeof clientChanges>,
): Promise<Client> {
  const { contacts, ...fields } = parse(clientChanges, input);
  const data = { ...fields, email: fields.email?.toLowerCase() };
  return transaction(ctx, async (tx) => {
    const found = await clientById(tx, parse(id, clientId, 'id'));
    if (!found) throw notFound('id', 'client');
    const client = await tx.db.client
      .update({ where: { id: found.id }, data })
      .catch(orTaken('email', data.email));
    if (client.email !== found.email) await claimAddress(tx, client, found.email);
    if (isWalkIn(found)) await readdressSales(tx, client);
    await setContacts(tx, client, contacts);
    await emit(tx, 'CLIENT_UPDATED', { clientId: client.id });
    return client;
  });
}
