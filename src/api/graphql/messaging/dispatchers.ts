import { smsReportUrlOf } from '../../../messaging/deliveries/report-urls.ts';
import { CHANNEL_OF, openPartOf, serverConfigs } from '../../../messaging/dispatchers/configs.ts';
import {
  configOf,
  createDispatcher,
  deleteDispatcher,
  dispatcherChanges,
  dispatcherInput,
  dispatchersOf,
  resumeDispatcher,
  updateDispatcher,
} from '../../../messaging/dispatchers/dispatchers.ts';
import {
  type PauseView,
  pausesOfSource,
  pausesOfWorkspace,
} from '../../../messaging/dispatchers/find-pauses.ts';
import {
  configImport,
  importMessagingConfig,
} from '../../../messaging/dispatchers/import-config.ts';
import { resumeServerDispatcher } from '../../../messaging/dispatchers/resume-dispatcher.ts';
import {
  type Dispatcher as DispatcherRow,
  DispatcherType as TYPES,
} from '../../../platform/database/client.ts';
import { inputArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { mutationsOf } from '../core/mutations.ts';
import { Action } from './action.ts';

const DispatcherType = builder.enumType('DispatcherType', {
  description: 'The service through which a dispatcher sends.',
  values: Object.values(TYPES),
});

const REPORT_URL = "For an SMS provider's delivery reports. Keep it secret.";

export const DispatcherPause = builder.objectRef<PauseView>('DispatcherPause').implement({
  description: 'That a fault of its account keeps a dispatcher from sending. It resumes by itself.',
  fields: (t) => ({
    ...columns(t, {
      id: ['ID!', "The pause's id."],
      dispatcherId: ['ID', "Null: one of the server's own."],
      reason: ['String!', 'What the provider last said.'],
      since: ['DateTime!', 'When it began.'],
      nextTryAt: ['DateTime', 'From when one message tries whether the fault has passed.'],
      heldMessages: ['Int!', 'How many wait for it.'],
    }),
    type: t.expose('type', { type: DispatcherType, description: "The dispatcher's service." }),
    sender: t.string({
      nullable: true,
      description: 'Set where only mail from this address is refused, and other mail goes.',
      resolve: ({ sender }) => sender || null,
    }),
  }),
});

const PAUSES = 'Empty while it sends.';

export const Dispatcher = builder.objectRef<DispatcherRow>('Dispatcher').implement({
  description: "A workspace's own way of sending. Its credentials are never shown.",
  fields: (t) => ({
    ...columns(t, {
      id: ['ID!', "The dispatcher's id."],
      name: ['String!', 'Unique in the workspace.'],
      enabled: ['Boolean!', 'Whether it sends.'],
      events: ['[String!]!', 'The events that it handles. Empty: all.'],
      brand: ['String', 'The brand that it is for.'],
      priority: ['Int!', 'Of those that match, the highest sends.'],
    }),
    type: t.expose('type', { type: DispatcherType, description: 'Its service.' }),
    settings: t.field({
      type: 'JSON',
      description: 'The part of its configuration that is no credential, such as host and sender.',
      resolve: (dispatcher, _, ctx) => openPartOf(configOf(ctx, dispatcher) ?? {}),
    }),
    reportUrl: t.string({
      nullable: true,
      description: REPORT_URL,
      resolve: ({ id, type }, _, ctx) =>
        CHANNEL_OF[type] === 'SMS' ? smsReportUrlOf(ctx, id) : null,
    }),
    pauses: t.field({
      type: [DispatcherPause],
      description: PAUSES,
      resolve: ({ id }, _, ctx) => pausesOfSource(ctx, id),
    }),
  }),
});

const ServerDispatcher = builder.objectRef<{ type: TYPES }>('ServerDispatcher').implement({
  description: "A dispatcher from the server's settings, used where none of a workspace's matches.",
  fields: (t) => ({
    type: t.expose('type', { type: DispatcherType, description: 'Its service.' }),
    reportUrl: t.string({
      nullable: true,
      description: REPORT_URL,
      resolve: ({ type }, _, ctx) =>
        CHANNEL_OF[type] === 'SMS' ? smsReportUrlOf(ctx, type) : null,
    }),
    pauses: t.field({
      type: [DispatcherPause],
      description: PAUSES,
      resolve: ({ type }, _, ctx) => pausesOfSource(ctx, type),
    }),
  }),
});

const Imported = builder
  .objectRef<Awaited<ReturnType<typeof importMessagingConfig>>>('ImportedMessagingConfig')
  .implement({
    description: 'What an import made or replaced.',
    fields: (t) => ({
      dispatchers: t.expose('dispatchers', { type: [Dispatcher], description: 'The dispatchers.' }),
      actions: t.expose('actions', { type: [Action], description: 'One for each template.' }),
    }),
  });

builder.queryFields((t) => ({
  dispatchers: t.field({
    type: [Dispatcher],
    description: "The workspace's dispatchers.",
    permission: 'manageActions',
    resolve: (_, __, ctx) => dispatchersOf(ctx),
  }),
  dispatcherPauses: t.field({
    type: [DispatcherPause],
    description: "What holds the workspace's messages, at its own dispatchers or the server's.",
    permission: 'viewDeliveries',
    resolve: (_, __, ctx) => pausesOfWorkspace(ctx),
  }),
  serverDispatchers: t.field({
    type: [ServerDispatcher],
    description: "The dispatchers that the server's settings make.",
    permission: 'manageServer',
    resolve: (_, __, ctx) => serverConfigs(ctx.settings).map(([type]) => ({ type })),
  }),
}));

mutationsOf(Dispatcher, 'manageActions')
  .withInput('createDispatcher', 'Makes a dispatcher.', dispatcherInput, createDispatcher)
  .withBoth(
    'updateDispatcher',
    'Changes a dispatcher. Messages that wait for it use the new settings.',
    'dispatcher',
    dispatcherChanges,
    updateDispatcher,
  )
  .withId(
    'resumeDispatcher',
    "Tries a paused dispatcher's messages now. If the fault is still there, it pauses again.",
    'dispatcher',
    resumeDispatcher,
  )
  .withId(
    'deleteDispatcher',
    'Deletes a dispatcher that no action is bound to.',
    'dispatcher',
    deleteDispatcher,
  );

builder.mutationFields((t) => ({
  resumeServerDispatcher: t.field({
    type: ServerDispatcher,
    description: "Tries the messages of one of the server's own dispatchers now, if it is paused.",
    permission: 'manageServer',
    args: { type: t.arg({ type: DispatcherType, required: true, description: 'Its service.' }) },
    resolve: (_, { type }, ctx) => resumeServerDispatcher(ctx, type).then(() => ({ type })),
  }),
  importMessagingConfig: t.field({
    type: Imported,
    description: "Imports dispatchers and templates in BitBridge's JSON form, all or nothing.",
    permission: 'manageActions',
    args: { input: inputArg(t, configImport) },
    resolve: (_, { input }, ctx) => importMessagingConfig(ctx, input),
  }),
}));
