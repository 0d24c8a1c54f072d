import { z } from 'zod';
import { SECOND } from '../../platform/clock.ts';
import { seal, unseal } from '../../platform/crypto.ts';
import { type Order, ProviderType } from '../../platform/database/client.ts';
import { describeError, invalid, WaypostError } from '../../platform/errors.ts';
import { isRecord, parse, storable } from '../../platform/input.ts';
import { withinTime } from '../../platform/within-time.ts';
import { editCatalog } from '../catalog/edit-catalog.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { type Gateway, Refusal } from './gateway.ts';
import { PROVIDER_CONFIGS } from './provider-configs.ts';

export const PROVIDER_TIME_LIMIT = 15 * SECOND;

export const providerType = z.enum(ProviderType).meta({
  title: 'PaymentProviderType',
  description: 'SANDBOX is built in, and moves no money.',
});

export const providerChoice = z
  .object({
    type: providerType
      .optional()
      .describe('Takes new payments. Left out: the one configured here, or else none.'),
    stripe: PROVIDER_CONFIGS.STRIPE.optional().describe('Needed the first time.'),
    rapyd: PROVIDER_CONFIGS.RAPYD.optional().describe('Needed the first time.'),
    teya: PROVIDER_CONFIGS.TEYA.optional().describe('Needed the first time.'),
    straumur: PROVIDER_CONFIGS.STRAUMUR.optional().describe('Needed the first time.'),
  })
  .meta({
    title: 'PaymentProviderInput',
    about: 'Credentials are stored encrypted, and never shown.',
  });

export interface ProviderInfo {
  type: ProviderType;
  isActive: boolean;
  callbackUrl: string;
}

/** It is known before the provider is set up, since Stripe gives its secret only for an address. */
export function callbackUrlOf({ publicUrl, workspace }: Context, type: ProviderType): string {
  return `${publicUrl}/payments/callback/${workspace.id}/${type.toLowerCase()}`;
}

const ownerOf = ({ workspace }: Context, type: ProviderType): string => `${workspace.id} ${type}`;

/** The fields of a configuration that are no credentials. */
const OPEN_FIELDS = [
  'testMode',
  'currency',
  'partialRefunds',
  'useTickets',
  'merchantId',
  'gatewayId',
  'terminalId',
];

function openSettingsOf(ctx: Context, stored?: { type: ProviderType; sealed: string }): object {
  const config = stored && unseal<object>(ctx.secret, ownerOf(ctx, stored.type), stored.sealed);
  return Object.fromEntries(
    Object.entries(config ?? {}).filter(([key]) => OPEN_FIELDS.includes(key)),
  );
}

export async function listProviders(
  ctx: Context,
): Promise<(ProviderInfo & { isConfigured: boolean; settings: object })[]> {
  const stored = await ctx.db.paymentProvider.findMany({
    where: { workspaceId: ctx.workspace.id },
  });
  return Object.values(ProviderType).map((type) => ({
    type,
    isActive: type === ctx.workspace.paymentProvider,
    isConfigured: type === 'SANDBOX' || stored.some((it) => it.type === type),
    callbackUrl: callbackUrlOf(ctx, type),
    settings: openSettingsOf(
      ctx,
      stored.find((it) => it.type === type),
    ),
  }));
}

/** A replaced provider keeps its credentials, for the callbacks and refunds still to come. */
export async function setPaymentProvider(
  ctx: Context,
  input: z.input<typeof providerChoice>,
): Promise<void> {
  const { type: named, ...configs } = parse(providerChoice, input);
  const given = Object.entries(configs).flatMap(([key, config]) =>
    config ? [{ type: key.toUpperCase() as ProviderType, config }] : [],
  );
  if (!named && given.length > 1)
    throw invalid('type', 'is required, as several providers are given.');
  const paymentProvider = named ?? given[0]?.type ?? null;
  if (paymentProvider === 'SANDBOX' && ctx.settings.production) {
    throw invalid('type', 'cannot be SANDBOX in production. Rehearse with a sandbox API key.');
  }
  await editCatalog(ctx, 'workspace.updated', async (tx) => {
    const workspaceId = tx.workspace.id;
    for (const { type, config } of given) {
      const sealed = seal(tx.secret, ownerOf(tx, type), config);
      const where = { workspaceId_type: { workspaceId, type } };
      await tx.db.paymentProvider.upsert({
        where,
        create: { workspaceId, type, sealed },
        update: { sealed },
      });
    }
    const lacking = (await listProviders(tx)).find(
      (it) => it.type === paymentProvider && !it.isConfigured,
    );
    if (lacking)
      throw invalid(
        lacking.type.toLowerCase(),
        'is required, as this provider has no credentials yet.',
      );
    await emit(tx, 'WORKSPACE_UPDATED', { fields: ['paymentProvider'] });
    return tx.db.workspace.update({ where: { id: workspaceId }, data: { paymentProvider } });
  });
}

/** The sandbox pays every sandbox order, and in production no other. */
export function mayUseSandbox({ settings }: Context, order: Pick<Order, 'sandbox'>): boolean {
  return order.sandbox || !settings.production;
}

export function providerFor(ctx: Context, order: Pick<Order, 'sandbox'>): ProviderType | null {
  const type = order.sandbox ? 'SANDBOX' : ctx.workspace.paymentProvider;
  return type === 'SANDBOX' && !mayUseSandbox(ctx, order) ? null : type;
}

async function configOf(ctx: Context, type: ProviderType): Promise<object> {
  if (type === 'SANDBOX') return {};
  const where = { workspaceId_type: { workspaceId: ctx.workspace.id, type } };
  const stored = await ctx.db.paymentProvider.findUnique({ where });
  if (!stored) throw new WaypostError('NOT_FOUND', `${type} is not set up in this workspace.`);
  const config = unseal<object>(ctx.secret, ownerOf(ctx, type), stored.sealed);
  if (config) return config;
  throw new WaypostError(
    'PROVIDER_UNAVAILABLE',
    `The credentials for ${type} cannot be read. Set them again.`,
  );
}

/** Those whose credentials were stored under another secret. */
export async function unreadableProviders(ctx: Context): Promise<ProviderType[]> {
  const all = await ctx.db.paymentProvider.findMany({ where: { workspaceId: ctx.workspace.id } });
  return all
    .filter(({ type, sealed }) => !unseal(ctx.secret, ownerOf(ctx, type), sealed))
    .map(({ type }) => type);
}

type Question<T> = (gateway: Gateway, signal: AbortSignal) => Promise<T>;

/** Every call to a provider passes here: bounded in time, and never inside a transaction. */
export async function openProvider(
  ctx: Context,
  type: ProviderType,
): Promise<<T>(ask: Question<T>) => Promise<T>> {
  if (ctx.afterCommit) throw new Error('A payment provider was called inside a transaction');
  const config = await configOf(ctx, type);
  const gateway = await ctx.gateway(type, config);

  function explain(error: unknown): never {
    if (error instanceof WaypostError) throw error;
    const cause = Object.values(config)
      .filter((it): it is string => typeof it === 'string' && it.length > 8)
      .reduce((words, secret) => words.replaceAll(secret, '***'), describeError(error));
    // A provider's own words may name the payer, so the log gets only a status or a code.
    const { statusCode, code } = isRecord(error) ? error : ({} as Record<string, unknown>);
    const reason = cause.match(/^(HTTP \d+|No answer)/)?.[0] ?? statusCode ?? code;
    ctx.log.warn({ provider: type, reason }, 'payment provider failed');
    if (!(error instanceof Refusal) || error.statusCode === 429) {
      const message = `${type} did not answer as it should: ${storable(cause)}`;
      throw new WaypostError('PROVIDER_UNAVAILABLE', message);
    }
    // What is said of a key is not for a customer to read.
    const problem = [401, 403].includes(error.statusCode)
      ? "The payment provider refused the seller's credentials."
      : `The payment provider refused: ${storable(cause).replace(/\.?$/, '.')}`;
    const message = `${type} refused: ${storable(cause)}`;
    throw new WaypostError('PROVIDER_UNAVAILABLE', message, { problem });
  }

  return (ask) =>
    withinTime(PROVIDER_TIME_LIMIT, new AbortController().signal, (signal) =>
      ask(gateway, signal),
    ).catch(explain);
}

export async function askProvider<T>(
  ctx: Context,
  type: ProviderType,
  ask: Question<T>,
): Promise<T> {
  return (await openProvider(ctx, type))(ask);
}
