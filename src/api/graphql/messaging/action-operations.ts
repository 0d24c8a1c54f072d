import { actionChanges, actionInput } from '../../../messaging/actions/action-input.ts';
import { actionsOf, requireAction } from '../../../messaging/actions/find-actions.ts';
import { createActionFromPreset, presetName } from '../../../messaging/actions/presets.ts';
import {
  createAction,
  deleteAction,
  rotateWebhookSecret,
  updateAction,
} from '../../../messaging/actions/save-action.ts';
import { manualActionsFor, manualRun, runAction } from '../../../messaging/triggers/on-demand.ts';
import { sendTripEmail, tripEmail } from '../../../messaging/triggers/send-trip-email.ts';
import { idArg, inputArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { enumOf, inputOf } from '../core/inputs.ts';
import { mutationsOf } from '../core/mutations.ts';
import { Action, Placement } from './action.ts';
import { Delivery } from './deliveries.ts';

const [Preset, ActionChanges] = [enumOf(presetName), inputOf(actionChanges)];

builder.queryFields((t) => ({
  actions: t.field({
    type: [Action],
    description: "The workspace's actions, managed ones too.",
    permission: 'manageActions',
    resolve: (_, __, ctx) => actionsOf(ctx),
  }),
  action: t.field({
    type: Action,
    description: 'One action.',
    permission: 'manageActions',
    args: { id: idArg(t, 'The action.') },
    resolve: (_, { id }, ctx) => requireAction(ctx, id),
  }),
  manualActions: t.field({
    type: [Action],
    description: 'The actions that can be run on an order now.',
    permission: 'runActions',
    args: {
      orderId: idArg(t, 'The order.'),
      placement: t.arg({ type: Placement, description: 'Only those with a button here.' }),
    },
    resolve: (_, { orderId, placement }, ctx) => manualActionsFor(ctx, orderId, placement),
  }),
}));

mutationsOf(Action, 'manageActions')
  .withInput(
    'createAction',
    'Makes an action. A template with a fault is refused, with its line.',
    actionInput,
    createAction,
  )
  .withBoth(
    'updateAction',
    'Changes an action. On a managed one, null brings a built-in text back.',
    'action',
    actionChanges,
    updateAction,
  )
  .withId(
    'deleteAction',
    'Deletes an action that is not managed. Its deliveries stay in the report.',
    'action',
    deleteAction,
  );

builder.mutationFields((t) => ({
  createActionFromPreset: t.field({
    type: Action,
    description: "Makes an action from a preset, in the workspace's language.",
    permission: 'manageActions',
    args: {
      preset: t.arg({ type: Preset, required: true, description: 'The starting point.' }),
      input: t.arg({ type: ActionChanges, description: 'What to set differently.' }),
    },
    resolve: (_, { preset, input }, ctx) => createActionFromPreset(ctx, preset, input ?? {}),
  }),
  rotateWebhookSecret: t.field({
    type: Action,
    description: 'Gives a webhook a new secret. For a while, requests are signed with both.',
    permission: 'manageActions',
    args: {
      id: idArg(t, 'The action.'),
      secret: t.arg.string({ required: true, description: 'The new secret.' }),
      overlapHours: t.arg.int({ description: 'How long the old one signs too. Default 24.' }),
    },
    resolve: (_, { id, ...rotation }, ctx) => rotateWebhookSecret(ctx, id, rotation),
  }),
  sendTripEmail: t.field({
    type: [Delivery],
    description:
      'Writes to everyone on a departure: clients, and participants who have an address.',
    permission: 'runActions',
    args: { input: inputArg(t, tripEmail) },
    resolve: (_, { input }, ctx) => sendTripEmail(ctx, input),
  }),
  runAction: t.field({
    type: [Delivery],
    description: 'Runs a manual action on an order.',
    permission: 'runActions',
    args: { input: inputArg(t, manualRun) },
    resolve: (_, { input }, ctx) => runAction(ctx, input),
  }),
}));
