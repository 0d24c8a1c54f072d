import { type Erasure, erasePerson } from '../../../domain/personal-data/erase-person.ts';
import { exportOwnData, exportPerson } from '../../../domain/personal-data/export-person.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';

const ErasureReport = builder.objectRef<Erasure>('ErasureReport').implement({
  description: 'What an erasure found. All zero: nothing was held under that address.',
  fields: (t) =>
    columns(t, {
      accountClosed: ['Boolean!', 'Whether they had an account.'],
      clients: ['Int!', 'Client records cleared.'],
      orders: ['Int!', 'Their own orders, which keep their amounts.'],
      travels: ['Int!', "Participants cleared on others' orders."],
      quotations: ['Int!', 'Quotations cleared.'],
      waitingListEntries: ['Int!', 'Entries on waiting lists deleted.'],
      messages: ['Int!', 'Stored messages cleared. Those that were waiting are dropped.'],
      invoicesKept: ['Int!', 'Invoices and credit notes, which still name the buyer.'],
    }),
});

const EMAIL = { required: true, description: "The person's address, in any letter case." } as const;

builder.queryFields((t) => ({
  exportPersonalData: t.field({
    type: 'JSON',
    description: 'All that the workspace holds on one person, passport details included.',
    permission: 'managePersonalData',
    args: { email: t.arg.string(EMAIL) },
    resolve: (_, { email }, ctx) => exportPerson(ctx, email),
  }),
  exportOwnData: t.field({
    type: 'JSON',
    description: 'All that the workspace holds on the user, whose address must be verified.',
    permission: 'viewOwnOrders',
    resolve: (_, __, ctx) => exportOwnData(ctx),
  }),
}));

builder.mutationField('erasePersonalData', (t) =>
  t.field({
    type: ErasureReport,
    description: 'Erases one person for good. Amounts, payments and invoices stay.',
    permission: 'managePersonalData',
    args: { email: t.arg.string(EMAIL) },
    resolve: (_, { email }, ctx) => erasePerson(ctx, email),
  }),
);
