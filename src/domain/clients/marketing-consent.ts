// A client's yes or no to marketing. `record_consent` is in the migrations.
import { z } from 'zod';
import type { Client, ConsentSource } from '../../platform/database/client.ts';
import { notFound } from '../../platform/errors.ts';
import { id, parse } from '../../platform/input.ts';
import { toJson } from '../../platform/json.ts';
import type { Context } from '../context/context.ts';
import { announceEvents, eventRow } from '../events/emit.ts';
import { clientById } from './find-clients.ts';

export const consentInput = z
  .object({ agreed: z.boolean().describe('False withdraws it.') })
  .meta({ title: 'MarketingConsentInput' });

/** What `record_consent` takes: the event that it emits if the answer is a new one. */
export function consentDocument(
  ctx: Context,
  answer: { agreed: boolean; source: ConsentSource; orderId?: string },
): string {
  return toJson(eventRow(ctx, 'CLIENT_CONSENT_CHANGED', answer));
}

export async function recordConsent(
  ctx: Context,
  clientId: string,
  answer: { agreed: boolean; source: ConsentSource },
): Promise<void> {
  await ctx.db.$executeRaw`
    SELECT record_consent(${clientId}::uuid, ${consentDocument(ctx, answer)}::jsonb)`;
  announceEvents(ctx);
}

export async function setMarketingConsent(
  ctx: Context,
  clientId: string,
  input: z.input<typeof consentInput>,
): Promise<Client> {
  const { agreed } = parse(consentInput, input);
  const client = await clientById(ctx, parse(id, clientId, 'id'));
  if (!client) throw notFound('id', 'client');
  await recordConsent(ctx, client.id, { agreed, source: 'STAFF' });
  return ctx.db.client.findUniqueOrThrow({ where: { id: client.id } });
}

/** For a caller that holds proof of the id, and knows no workspace. It follows a merge. */
export async function clientAnywhere(
  { db }: Pick<Context, 'db'>,
  clientId: string,
): Promise<Client | null> {
  if (!id.safeParse(clientId).success) return null;
  const alias = await db.clientAlias.findUnique({ where: { id: clientId } });
  return db.client.findUnique({ where: { id: alias?.clientId ?? clientId } });
}
