import { updateWorkspace } from '../../../domain/catalog/update-workspace.ts';
import { createWorkspace } from '../../../domain/workspaces/create-workspace.ts';
import { listWorkspaces } from '../../../domain/workspaces/find-workspaces.ts';
import { requiredFieldsOf } from '../../../domain/workspaces/required-fields.ts';
import { workspaceChanges, workspaceInput } from '../../../domain/workspaces/workspace-input.ts';
import type { Workspace as WorkspaceRow } from '../../../platform/database/client.ts';
import { convert } from '../../../platform/input.ts';
import { toPercent } from '../../../platform/money.ts';
import { textFields } from '../catalog/texts.ts';
import { inputArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { RequiredFields } from './required-fields.ts';

const Workspace = builder.objectRef<WorkspaceRow>('Workspace').implement({
  description: 'One operator, with its own catalogue, orders and settings.',
  fields: (t) => ({
    ...columns(t, {
      id: ['ID!', "The workspace's id."],
      slug: ['String!', 'Names it in the x-workspace header.'],
      name: ['String!', "The operator's name."],
      email: ['String!', 'The contact address, and the default sender.'],
      currency: ['String!', 'Its main currency.'],
      timeZone: ['String!', 'The zone that decides what day it is.'],
      language: ['String!', "The language of messages and of the catalogue's own texts."],
      country: ['String', 'Where the operator is based.'],
      address: ['String', 'Its postal address.'],
      taxId: ['String', 'Its VAT or registration number.'],
      invoiceNote: ['String', 'Printed on each invoice and credit note.'],
      autoInvoice: ['Boolean!', 'Whether invoices and credit notes are issued by themselves.'],
      offerMinutes: ['Int!', 'How long an offer from a waiting list holds its places.'],
      holdMinutes: ['Int!', 'How long an unpaid order holds its places.'],
      depositAmount: ['Money', 'The deposit for each paying participant.'],
      depositDayCount: ['Int!', 'How many days before departure the balance is due.'],
    }),
    ...textFields(t, 'termsAndConditions'),
    depositPercent: t.field({
      type: 'Decimal',
      nullable: true,
      description: 'The deposit as a percentage of the total.',
      resolve: ({ depositRate }) => convert(depositRate, toPercent),
    }),
    requiredFields: t.field({
      type: RequiredFields,
      description: 'What an order must tell, unless its trip says otherwise.',
      resolve: (workspace) => requiredFieldsOf(workspace),
    }),
  }),
});

builder.queryFields((t) => ({
  workspace: t.field({
    type: Workspace,
    description: 'The workspace of this request.',
    permission: 'browse',
    resolve: (_, __, ctx) => ctx.workspace,
  }),
  workspaces: t.field({
    type: [Workspace],
    description: 'Every workspace on this server.',
    permission: 'manageServer',
    resolve: (_, __, ctx) => listWorkspaces(ctx),
  }),
}));

builder.mutationFields((t) => ({
  createWorkspace: t.field({
    type: Workspace,
    description: 'Makes a workspace, with the pax types ADULT, CHILD and INFANT.',
    permission: 'manageServer',
    args: { input: inputArg(t, workspaceInput) },
    resolve: (_, { input }, ctx) => createWorkspace(ctx, input),
  }),
  updateWorkspace: t.field({
    type: Workspace,
    description: "Changes the settings of this request's workspace.",
    permission: 'manageWorkspace',
    args: { input: inputArg(t, workspaceChanges) },
    resolve: (_, { input }, ctx) => updateWorkspace(ctx, input),
  }),
}));
