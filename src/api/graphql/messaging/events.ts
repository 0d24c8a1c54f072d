import { EVENTS } from '../../../domain/events/names.ts';
import { publishEvent, publishedEvent } from '../../../domain/events/publish-event.ts';
import {
  listSetAside,
  retryEvent,
  type SetAsideEvent as SetAside,
} from '../../../messaging/outbox/set-aside.ts';
import { BLOCKS } from '../../../messaging/templates/blocks.ts';
import { VARIABLES } from '../../../messaging/templates/variables.ts';
import { idArg, inputArg, pageArgs } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { connectionOf } from '../core/connection.ts';

const EventType = builder.objectRef<{ name: string; description: string }>('EventType').implement({
  description: 'A built-in event.',
  fields: (t) =>
    columns(t, {
      name: ['String!', 'What triggers call it.'],
      description: ['String!', 'What it tells of.'],
    }),
});

const PublishedEvent = builder.objectRef<{ id: string; name: string }>('PublishedEvent').implement({
  description: 'An event that is stored, and sure to be processed.',
  fields: (t) =>
    columns(t, {
      id: ['ID!', 'The `eventId` of its webhooks.'],
      name: ['String!', 'Its name, as triggers have it.'],
    }),
});

export const SetAsideEvent = builder.objectRef<SetAside>('SetAsideEvent').implement({
  description: 'An event that could not be processed, and whose messages have not gone.',
  fields: (t) =>
    columns(t, {
      id: ['ID!', 'What `retryEvent` takes.'],
      name: ['String!', 'Its name, as triggers have it.'],
      orderId: ['ID', 'The order that it is about.'],
      createdAt: ['DateTime!', 'When it happened.'],
      failures: ['Int!', 'How often it has failed.'],
      error: ['String', 'Why it last failed.'],
      retryAt: ['DateTime', 'When it is tried next.'],
    }),
});

const SetAsideEventConnection = connectionOf(SetAsideEvent);

builder.queryFields((t) => ({
  setAsideEvents: t.field({
    type: SetAsideEventConnection,
    description: 'The events that could not be processed, oldest first.',
    permission: 'manageActions',
    args: pageArgs(t),
    resolve: (_, page, ctx) => listSetAside(ctx, page),
  }),
  eventTypes: t.field({
    type: [EventType],
    description: 'The built-in events.',
    permission: 'manageActions',
    resolve: () => Object.entries(EVENTS).map(([name, description]) => ({ name, description })),
  }),
  templateVariables: t.stringList({
    description: 'The variables that a template can use.',
    permission: 'manageActions',
    resolve: () => Object.keys(VARIABLES),
  }),
  templateBlocks: t.stringList({
    description: 'The content blocks that a body can use.',
    permission: 'manageActions',
    resolve: () => Object.keys(BLOCKS),
  }),
}));

builder.mutationField('publishEvent', (t) =>
  t.field({
    type: PublishedEvent,
    description: "Publishes an outside system's event, which actions can answer.",
    permission: 'publishEvents',
    args: { input: inputArg(t, publishedEvent) },
    async resolve(_, { input }, ctx) {
      const { id, name } = await publishEvent(ctx, input);
      return { id: String(id), name };
    },
  }),
);

builder.mutationField('retryEvent', (t) =>
  t.field({
    type: SetAsideEvent,
    description: 'Has an event that was set aside tried again now. It leaves the list if it works.',
    permission: 'manageActions',
    args: { id: idArg(t, 'The event.') },
    resolve: (_, { id }, ctx) => retryEvent(ctx, id),
  }),
);
