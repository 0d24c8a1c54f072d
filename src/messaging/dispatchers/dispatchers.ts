import { z } from 'zod';
import { rowReader } from '../../domain/context/batched.ts';
import type { Context, Services } from '../../domain/context/context.ts';
import { eventName } from '../../domain/events/publish-event.ts';
import { newId, seal, unseal } from '../../platform/crypto.ts';
import { type Dispatcher, type DispatcherType, Prisma } from '../../platform/database/client.ts';
import { orTaken } from '../../platform/database/faults.ts';
import { invalid, notFound, WaypostError } from '../../platform/errors.ts';
import { code, id, line, list, parse } from '../../platform/input.ts';
import { hostProblem } from '../../platform/network/address-rules.ts';
import { priority } from '../actions/action-input.ts';
import { wakeDeliveries } from '../deliveries/wake-deliveries.ts';
import { editAutomation } from '../edit-automation.ts';
import { CHANNEL_OF, CONFIGS } from './configs.ts';
import { liftPauses } from './resume-dispatcher.ts';
import { checkLogin } from './smtp-config.ts';

export const dispatcherInput = z
  .object({
    name: line().describe('Unique in the workspace.'),
    enabled: z.boolean().optional().describe('Default true.'),
    events: list(eventName)
      .optional()
      .describe(
        'The events that it handles, or SCHEDULE, DEPARTURE, MANUAL or MESSAGE. Empty: all.',
      ),
    brand: code.nullish().describe('Only for what concerns this brand.'),
    priority: priority
      .optional()
      .describe('Of those that match, the highest sends. A tie: all do.'),
    smtp: CONFIGS.SMTP.optional().describe('Sends mail.'),
    telegram: CONFIGS.TELEGRAM.optional().describe('Sends Telegram messages.'),
    twilio: CONFIGS.TWILIO.optional().describe('Sends SMS.'),
    bulkgate: CONFIGS.BULKGATE.optional().describe('Sends SMS.'),
    budgetsms: CONFIGS.BUDGETSMS.optional().describe('Sends SMS.'),
  })
  .meta({
    title: 'DispatcherInput',
    about: 'Has exactly one configuration, which is stored encrypted.',
  });

export const dispatcherChanges = dispatcherInput.partial().meta({
  title: 'DispatcherChanges',
  about: 'A configuration is replaced whole, credentials too.',
});

type Changes = z.output<typeof dispatcherChanges>;

function split(
  { settings }: Context,
  { smtp, telegram, twilio, bulkgate, budgetsms, ...fields }: Changes,
): { fields: typeof fields; type?: DispatcherType; config?: object } {
  const all = {
    SMTP: smtp,
    TELEGRAM: telegram,
    TWILIO: twilio,
    BULKGATE: bulkgate,
    BUDGETSMS: budgetsms,
  };
  const [type, another] = (Object.keys(all) as DispatcherType[]).filter((it) => all[it]);
  if (another) throw invalid(another.toLowerCase(), 'a dispatcher has exactly one configuration.');
  const problem =
    smtp &&
    hostProblem({ host: smtp.host, port: smtp.port ?? 587 }, settings.WAYPOST_OUTBOUND_ALLOW);
  if (problem) throw invalid('smtp.host', problem);
  if (smtp) checkLogin(smtp);
  return { fields, type, config: type && all[type] };
}

/** Undefined where the server's secret has changed since it was stored. */
export function configOf({ secret }: Services, { id, sealed }: Dispatcher): object | undefined {
  return unseal<object>(secret, id, sealed);
}

export const dispatcherById = rowReader(({ db, workspace }, ids) =>
  db.dispatcher.findMany({ where: { id: { in: ids }, workspaceId: workspace.id } }),
);

export function dispatchersOf({ db, workspace }: Context): Promise<Dispatcher[]> {
  return db.dispatcher.findMany({ where: { workspaceId: workspace.id }, orderBy: { id: 'asc' } });
}

async function requireDispatcher(
  { db, workspace }: Context,
  dispatcherId: string,
): Promise<Dispatcher> {
  const where = { id: parse(id, dispatcherId, 'id'), workspaceId: workspace.id };
  const dispatcher = await db.dispatcher.findUnique({ where });
  if (!dispatcher) throw notFound('id', 'dispatcher');
  return dispatcher;
}

/** After any change, the messages that wait on its channel may have a way out, and try at once. */
function editDispatcher(
  ctx: Context,
  what: string,
  edit: (tx: Context) => Promise<Dispatcher>,
): Promise<Dispatcher> {
  return editAutomation(ctx, what, async (tx) => {
    const dispatcher = await edit(tx);
    await liftPauses(tx, { dispatcherId: dispatcher.id });
    await wakeDeliveries(
      tx,
      Prisma.sql`"workspaceId" = ${tx.workspace.id}::uuid
        AND channel = ${CHANNEL_OF[dispatcher.type]}::"Channel"`,
    );
    return dispatcher;
  });
}

export function createDispatcher(
  ctx: Context,
  input: z.input<typeof dispatcherInput>,
): Promise<Dispatcher> {
  const { name, ...rest } = parse(dispatcherInput, input);
  const { fields, type, config } = split(ctx, rest);
  if (!type) throw invalid('smtp', 'is required, or else telegram, twilio, bulkgate or budgetsms.');
  const id = newId();
  const data = {
    ...fields,
    id,
    name,
    type,
    workspaceId: ctx.workspace.id,
    sealed: seal(ctx.secret, id, config),
  };
  return editDispatcher(ctx, 'dispatcher.created', ({ db }) =>
    db.dispatcher.create({ data }).catch(orTaken('name', name)),
  );
}

export function updateDispatcher(
  ctx: Context,
  dispatcherId: string,
  input: z.input<typeof dispatcherChanges>,
): Promise<Dispatcher> {
  const { fields, type, config } = split(ctx, parse(dispatcherChanges, input));
  return editDispatcher(ctx, 'dispatcher.updated', async (tx) => {
    const { id, type: own } = await requireDispatcher(tx, dispatcherId);
    if (type && type !== own)
      throw invalid(type.toLowerCase(), `does not apply to a ${own} dispatcher.`);
    const data = { ...fields, sealed: config && seal(tx.secret, id, config) };
    return tx.db.dispatcher.update({ where: { id }, data }).catch(orTaken('name', fields.name));
  });
}

/** For a fault that was mended at the provider, such as by buying credit. */
export function resumeDispatcher(ctx: Context, dispatcherId: string): Promise<Dispatcher> {
  return editDispatcher(ctx, 'dispatcher.resumed', (tx) => requireDispatcher(tx, dispatcherId));
}

/** Messages that were waiting for it go through whichever dispatcher matches them then. */
export function deleteDispatcher(ctx: Context, dispatcherId: string): Promise<Dispatcher> {
  return editDispatcher(ctx, 'dispatcher.deleted', async (tx) => {
    const { id } = await requireDispatcher(tx, dispatcherId);
    const bound = await tx.db.action.findFirst({ where: { dispatcherId: id } });
    if (bound)
      throw new WaypostError('IN_USE', `id: the action "${bound.name}" is bound to it.`, {
        field: 'id',
      });
    return tx.db.dispatcher.delete({ where: { id } });
  });
}
