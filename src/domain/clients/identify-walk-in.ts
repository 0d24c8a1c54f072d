import type { Context } from '../context/context.ts';
import { clientAt } from './aliases.ts';
import { type Contact, isWalkIn } from './client-input.ts';
import { clientById } from './find-clients.ts';
import { mergeClients } from './merge-clients.ts';
import { updateClient } from './save-client.ts';

/** A walk-in has given an address. They become the client who has it, or else their record gets it. */
export async function identifyWalkIn(
  tx: Context,
  clientId: string,
  contact: Contact,
): Promise<void> {
  const walkIn = await clientById(tx, clientId);
  if (!walkIn || !isWalkIn(walkIn)) return;
  const known = await clientAt(tx, contact.email, walkIn.sandbox);
  if (known) await mergeClients(tx, { clientId: known.id, duplicateId: clientId });
  else await updateClient(tx, clientId, contact);
}
