// A marketing message goes only to a client who has agreed, at the address or number on their record.

import { clientAt } from '../../domain/clients/aliases.ts';
import { clientById } from '../../domain/clients/find-clients.ts';
import type { Context } from '../../domain/context/context.ts';
import type { Action, Client, Delivery } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import type { EmailContent } from '../actions/content-input.ts';
import { type Addressing, addressFor, audienceOf } from '../render/recipients.ts';
import type { Subject } from '../subject.ts';

/** Refuses an action that is marked as marketing, but would reach others than clients. */
export function checkMarketing<A extends Action>(action: A): A {
  if (!action.marketing) return action;
  if (action.channel !== 'EMAIL' && action.channel !== 'SMS')
    throw invalid('marketing', 'is only for a mail or an SMS.');
  const content = action.content as EmailContent;
  const copies = (['cc', 'bcc'] as const).find((it) => content[it]?.length);
  if (copies) throw invalid(`email.${copies}`, 'must be empty: marketing goes with no copies.');
  return action;
}

/** Returns the test for an action that is marketing to this subject's client, who has not agreed. */
export async function consentMissingFor(
  ctx: Context,
  { order, enrollment }: Subject,
  actions: readonly Action[],
): Promise<(action: Action) => boolean> {
  const isToClient = (action: Action): boolean =>
    action.marketing && audienceOf(action, action.content as Addressing) === 'ORDER_CLIENT';
  const clientId = (order ?? enrollment)?.clientId;
  const client = clientId && actions.some(isToClient) ? await clientById(ctx, clientId) : null;
  return (action) => isToClient(action) && !client?.marketingConsent;
}

/** The client whom a delivery reaches, if it reaches one. */
export async function clientReachedBy(
  ctx: Context,
  { channel, recipient, clientId, sandbox }: Delivery,
): Promise<Client | null> {
  const { db, workspace } = ctx;
  if (channel === 'EMAIL') return clientAt(ctx, recipient, sandbox);
  if (channel !== 'SMS' || !clientId) return null;
  const client = await db.client.findUnique({ where: { id: clientId, workspaceId: workspace.id } });
  if (!client?.phone) return null;
  const { address } = addressFor(workspace, 'SMS', client.phone, client.country);
  return address === recipient ? client : null;
}

/** Asked at the moment of sending. */
export async function whyUnwanted(ctx: Context, delivery: Delivery): Promise<string | undefined> {
  // A stand-in for a function's messages has no recipient. Each of those is asked about in turn.
  if (delivery.event === 'TEST' || !delivery.recipient) return undefined;
  const client = await clientReachedBy(ctx, delivery);
  if (!client) return "It is marketing, and its recipient is on no client's record.";
  return client.marketingConsent ? undefined : 'It is marketing, and the client has not agreed.';
}
