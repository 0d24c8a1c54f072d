import {
  type CoverageCell as Cell,
  coverageOf,
  type CoverageMatch as Match,
  type CoverageRow as Row,
} from '../../../messaging/segments/coverage.ts';
import { clientsOfSegment, segmentsOfClient } from '../../../messaging/segments/membership.ts';
import {
  createSegment,
  deleteSegment,
  segmentChanges,
  segmentInput,
  segmentsOf,
  updateSegment,
} from '../../../messaging/segments/segments.ts';
import type { Segment as SegmentRow } from '../../../platform/database/client.ts';
import { pageArgs } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { mutationsOf } from '../core/mutations.ts';
import { Client, ClientConnection } from '../orders/clients.ts';
import { Action, Trigger } from './action.ts';

export const Segment = builder.objectRef<SegmentRow>('Segment').implement({
  description: 'Some of the clients: those put there by hand, and those whom its rule lets pass.',
  fields: (t) => ({
    ...columns(t, {
      id: ['ID!', "The segment's id."],
      name: ['String!', 'Its name.'],
      color: ['String', 'Its colour.'],
    }),
    filter: t.expose('filter', { type: 'JSON', nullable: true, description: 'Its rule.' }),
    clients: t.field({
      type: ClientConnection,
      description: 'Its members, oldest first. With a rule, this reads through all clients.',
      permission: 'viewClients',
      args: {
        onlyAdded: t.arg.boolean({ description: 'Only those who were put in by hand.' }),
        ...pageArgs(t),
      },
      resolve: (segment, { onlyAdded, ...page }, ctx) =>
        clientsOfSegment(ctx, onlyAdded ? { ...segment, filter: null } : segment, page),
    }),
  }),
});

const CoverageMatch = builder.objectRef<Match>('CoverageMatch').implement({
  description: 'An action that answers an event.',
  fields: (t) => ({
    action: t.expose('action', { type: Action, description: 'The action.' }),
    triggers: t.expose('triggers', {
      type: [Trigger],
      description: "Its triggers for this row's event.",
    }),
  }),
});

const CoverageCell = builder.objectRef<Cell>('CoverageCell').implement({
  description: 'The actions for one event and one segment.',
  fields: (t) => ({
    ...columns(t, { isCovered: ['Boolean!', 'Whether any of them is active.'] }),
    segment: t.expose('segment', {
      type: Segment,
      nullable: true,
      description: 'Null: clients in no segment.',
    }),
    matches: t.expose('matches', { type: [CoverageMatch], description: 'The actions.' }),
    actions: t.field({
      type: [Action],
      description: "Each with only this row's triggers.",
      deprecationReason:
        "Use `matches`. A client's cache takes these triggers for all that the action has.",
      resolve: ({ matches }) => matches.map(({ action, triggers }) => ({ ...action, triggers })),
    }),
  }),
});

const CoverageRow = builder.objectRef<Row>('CoverageRow').implement({
  description: 'One event of the coverage matrix.',
  fields: (t) => ({
    ...columns(t, { event: ['String!', "An event's name, SCHEDULE or DEPARTURE."] }),
    cells: t.expose('cells', { type: [CoverageCell], description: 'One for each segment.' }),
  }),
});

builder.objectField(Client, 'segments', (t) =>
  t.field({
    type: [Segment],
    description: 'The segments that the client is in.',
    resolve: async ({ id }, _, ctx) => segmentsOfClient(ctx, id, await segmentsOf(ctx)),
  }),
);

builder.queryFields((t) => ({
  segments: t.field({
    type: [Segment],
    description: "The workspace's segments.",
    permission: 'manageActions',
    resolve: (_, __, ctx) => segmentsOf(ctx),
  }),
  actionCoverage: t.field({
    type: [CoverageRow],
    description: 'Which actions answer each event for each segment, to show the gaps.',
    permission: 'manageActions',
    resolve: (_, __, ctx) => coverageOf(ctx),
  }),
}));

mutationsOf(Segment, 'manageActions')
  .withInput('createSegment', 'Makes a segment.', segmentInput, createSegment)
  .withBoth(
    'updateSegment',
    'Changes a segment or its members.',
    'segment',
    segmentChanges,
    updateSegment,
  )
  .withId('deleteSegment', 'Deletes a segment that no action targets.', 'segment', deleteSegment);
