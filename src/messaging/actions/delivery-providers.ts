// Those to whom the managed action DELIVERY forwards each confirmed order.
import { z } from 'zod';
import { batched } from '../../domain/context/batched.ts';
import type { Context } from '../../domain/context/context.ts';
import type { DeliveryProvider } from '../../platform/database/client.ts';
import { invalid, notFound } from '../../platform/errors.ts';
import { email, id, line, list, parse, text } from '../../platform/input.ts';
import { editAutomation } from '../edit-automation.ts';

const ADAPTER = /^(shop\.unchained|waypost)\.delivery\.send-message$/;

export const deliveryProviderType = z
  .enum(['SHIPPING', 'PICKUP'])
  .meta({ title: 'DeliveryProviderType', description: 'A label. Both are forwarded alike.' });

const setting = z
  .object({
    key: line(20)
      .refine((it) => ['from', 'to', 'cc'].includes(it), 'must be from, to or cc.')
      .describe('from, to or cc.'),
    value: text(2000).describe('Addresses, separated by commas.'),
  })
  .meta({ title: 'ConfigurationEntryInput' });

export const deliveryProviderInput = z
  .object({
    type: deliveryProviderType.describe('What it does.'),
    adapterKey: line()
      .regex(ADAPTER, 'must be waypost.delivery.send-message.')
      .describe('waypost.delivery.send-message.'),
    configuration: list(setting).describe('Needs `to`.'),
  })
  .meta({ title: 'CreateDeliveryProviderInput' });

export type Setting = z.output<typeof setting>;

export interface Forwarding {
  from?: string;
  to: string[];
  cc: string[];
}

const addressesIn = (value: string): string[] => value.split(/[\s,;]+/).filter(Boolean);

export function forwardingOf({
  configuration,
}: Pick<DeliveryProvider, 'configuration'>): Forwarding {
  const under = (wanted: string): string[] =>
    (configuration as Setting[]).flatMap(({ key, value }) =>
      key === wanted ? addressesIn(value) : [],
    );
  return { from: under('from')[0], to: under('to'), cc: under('cc') };
}

export const deliveryProvidersOf = batched(async ({ db, workspace }, calls: string[]) => {
  const all = await db.deliveryProvider.findMany({
    where: { workspaceId: workspace.id },
    orderBy: { id: 'asc' },
  });
  return calls.map(() => all);
});

export function createDeliveryProvider(
  ctx: Context,
  input: z.input<typeof deliveryProviderInput>,
): Promise<DeliveryProvider> {
  const data = { ...parse(deliveryProviderInput, input), workspaceId: ctx.workspace.id };
  for (const [index, { value }] of data.configuration.entries()) {
    for (const address of addressesIn(value))
      parse(email, address, `configuration[${index}].value`);
  }
  if (forwardingOf(data).to.length === 0)
    throw invalid('configuration', 'must have a "to" address.');
  return editAutomation(ctx, 'deliveryProvider.created', ({ db }) =>
    db.deliveryProvider.create({ data }),
  );
}

export function removeDeliveryProvider(
  ctx: Context,
  providerId: string,
): Promise<DeliveryProvider> {
  const where = { id: parse(id, providerId, 'deliveryProviderId'), workspaceId: ctx.workspace.id };
  return editAutomation(ctx, 'deliveryProvider.deleted', async ({ db }) => {
    if (!(await db.deliveryProvider.findUnique({ where })))
      throw notFound('deliveryProviderId', 'delivery provider');
    return db.deliveryProvider.delete({ where });
  });
}
