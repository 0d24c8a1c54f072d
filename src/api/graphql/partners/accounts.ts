// A partner's terms, its statement and its webhook.
import {
  allowedTripsOf,
  type Branding,
  brandingOf,
  createPartner,
  partnerChanges,
  partnerInput,
  updatePartner,
} from '../../../domain/partners/partners.ts';
import {
  type Owed,
  partnerStatement,
  type Statement,
  statementInput,
} from '../../../domain/partners/statement.ts';
import type { WebhookContent } from '../../../messaging/actions/content-input.ts';
import {
  partnerWebhook,
  partnerWebhookInput,
  setPartnerWebhook,
} from '../../../messaging/actions/partner-webhook.ts';
import type * as Row from '../../../platform/database/client.ts';
import { toPercent } from '../../../platform/money.ts';
import { asStored, RECORD_COLUMNS, recordOperations } from '../catalog/record-operations.ts';
import { inputArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { mutationsOf } from '../core/mutations.ts';
import './bookings.ts';
import './catalog.ts';

const PartnerBranding = builder.objectRef<Branding>('PartnerBranding').implement({
  description: "What a partner's vouchers show in place of the operator.",
  fields: (t) =>
    columns(t, {
      name: ['String!', 'The name that guests know.'],
      email: ['String', 'Where guests write.'],
      phone: ['String', 'What guests call.'],
      logoUrl: ['String', 'A picture.'],
      color: ['String', 'Its accent colour.'],
    }),
});

export const Partner = builder.objectRef<Row.Partner>('Partner').implement({
  description: 'A reseller.',
  fields: (t) => ({
    ...columns(t, {
      ...RECORD_COLUMNS,
      name: ['String!', 'Its name.'],
      email: ['String!', 'Where the mails and invoices of its orders go.'],
      usesNetPrices: ['Boolean!', "Whether a rate's net price goes before the commission."],
    }),
    commissionPercent: t.field({
      type: 'Decimal',
      description: 'Off each retail price.',
      resolve: (it) => toPercent(it.commissionRate),
    }),
    tripIds: t.idList({
      nullable: true,
      description: 'The trips that it may sell. Null: all.',
      resolve: allowedTripsOf,
    }),
    branding: t.field({
      type: PartnerBranding,
      nullable: true,
      description: 'For its vouchers.',
      resolve: brandingOf,
    }),
  }),
});

recordOperations('partner', Partner, asStored)
  .list('partners', "The workspace's resellers.", 'manageCatalog')
  .create(partnerInput, createPartner, 'Makes a partner. Give it a key with createApiKey.')
  .update(partnerChanges, updatePartner)
  .archive('Its keys stop working, and its bookings stand.');

const OWED: Record<Exclude<keyof Owed, 'currency'>, ['Money!', string]> = {
  gross: ['Money!', 'Retail prices, with any adjustments and fees.'],
  commission: ['Money!', 'Retail prices less net prices: `gross` less `charged`.'],
  charged: ['Money!', 'Net prices, and the fees of cancellations.'],
  paid: ['Money!', 'What has been paid, less refunds.'],
  balance: ['Money!', 'What the partner owes. Negative where it is owed.'],
};

export const StatementLine = builder
  .objectRef<Statement['lines'][number]>('StatementLine')
  .implement({
    description: 'One booking on a statement.',
    fields: (t) => ({
      ...columns(t, OWED),
      bookingId: t.id({
        description: "The booking's id, which is its order's.",
        resolve: (it) => it.order.id,
      }),
      code: t.string({ description: "The operator's reference.", resolve: (it) => it.order.code }),
      partnerReferenceId: t.string({
        nullable: true,
        description: "The partner's.",
        resolve: (it) => it.order.customerReference,
      }),
      startingOn: t.field({
        type: 'Date',
        nullable: true,
        description: 'The day of travel.',
        resolve: (it) => it.order.startingOn,
      }),
    }),
  });

const StatementTotal = builder
  .objectRef<Owed>('StatementTotal')
  .implement({ description: 'The sums in one currency.', fields: (t) => columns(t, OWED) });

const PartnerStatement = builder.objectRef<Statement>('PartnerStatement').implement({
  description: 'What a partner owes for the trips of a period.',
  fields: (t) => ({
    lines: t.expose('lines', { type: [StatementLine], description: 'By the time of travel.' }),
    totals: t.expose('totals', { type: [StatementTotal], description: 'One for each currency.' }),
  }),
});

const PartnerWebhook = builder.objectRef<Row.Action>('PartnerWebhook').implement({
  description: "Where a partner is told of its bookings' statuses.",
  fields: (t) => ({
    url: t.string({
      description: 'The address.',
      resolve: (it) => (it.content as WebhookContent).url,
    }),
    enabled: t.boolean({
      description: 'Whether it is on.',
      resolve: (it) => it.activeSince !== null,
    }),
  }),
});

builder.queryFields((t) => ({
  partnerStatement: t.field({
    type: PartnerStatement,
    description: "For the partner's own key, or for staff with viewReports.",
    permission: 'viewStatements',
    args: { input: inputArg(t, statementInput) },
    resolve: (_, { input }, ctx) => partnerStatement(ctx, input),
  }),
  partnerWebhook: t.field({
    type: PartnerWebhook,
    nullable: true,
    description: "The webhook of this key's environment.",
    permission: 'resell',
    resolve: (_, __, ctx) => partnerWebhook(ctx),
  }),
}));

mutationsOf(PartnerWebhook, 'resell').withInput(
  'setPartnerWebhook',
  "Sets the webhook of this key's environment.",
  partnerWebhookInput,
  setPartnerWebhook,
);
