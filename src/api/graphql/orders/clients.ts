import { aliasesOf } from '../../../domain/clients/aliases.ts';
import { mailboxOf } from '../../../domain/clients/client-input.ts';
import {
  CLIENT_SORTS,
  clientById,
  contactsOf,
  listClients,
} from '../../../domain/clients/find-clients.ts';
import { consentInput, setMarketingConsent } from '../../../domain/clients/marketing-consent.ts';
import { clientMerge, mergeClients } from '../../../domain/clients/merge-clients.ts';
import {
  clientChanges,
  clientRecord,
  createClient,
  updateClient,
} from '../../../domain/clients/save-client.ts';
import {
  type Client as ClientRow,
  type ClientContact as ContactRow,
  ConsentSource as SOURCES,
} from '../../../platform/database/client.ts';
import { pageArgs, sortArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { connectionOf } from '../core/connection.ts';
import { mutationsOf } from '../core/mutations.ts';
import { HAS_EMAIL } from './email-fields.ts';
import { CONTACT_COLUMNS, Order } from './order.ts';

const ClientType = builder.enumType('ClientType', {
  description: 'A client with a company name is corporate.',
  values: ['PERSONAL', 'CORPORATE'] as const,
});

const ClientContact = builder.objectRef<ContactRow>('ClientContact').implement({
  description:
    "Someone at a corporate client. Mail of a kind that no contact wants goes to the order's own address.",
  fields: (t) =>
    columns(t, {
      name: ['String!', "The contact's name."],
      email: ['String!', 'Where their mail goes.'],
      invoices: ['Boolean!', 'Gets mail about invoices.'],
      paymentReceipts: ['Boolean!', 'Gets mail about payments.'],
      orderConfirmations: ['Boolean!', "Gets mail about orders' statuses."],
    }),
});

const ConsentSource = builder.enumType('ConsentSource', {
  description: 'With an order, through staff, or by the link in a marketing message.',
  values: Object.values(SOURCES),
});

const MarketingConsent = builder
  .objectRef<{ agreed: boolean; at: Date; source: SOURCES }>('MarketingConsent')
  .implement({
    description: "A client's last word on marketing.",
    fields: (t) => ({
      ...columns(t, {
        agreed: ['Boolean!', 'False: they have withdrawn or declined.'],
        at: ['DateTime!', 'When it was recorded.'],
      }),
      source: t.expose('source', { type: ConsentSource, description: 'How it came.' }),
    }),
  });

export const Client = builder.objectRef<ClientRow>('Client').implement({
  description: 'A customer, known by their email address. A later order never changes the record.',
  fields: (t) => ({
    ...columns(t, {
      ...CONTACT_COLUMNS,
      id: ['ID!', "The client's id."],
      companyName: ['String', "A corporate client's name."],
      createdAt: ['DateTime!', 'When the client was first seen.'],
    }),
    hasEmail: t.boolean(HAS_EMAIL),
    otherEmails: t.stringList({
      description: 'The addresses of clients that were merged into it. Orders under them join it.',
      resolve: async ({ id }, _, ctx) =>
        (await aliasesOf(ctx, id)).flatMap((it) => mailboxOf(it) ?? []),
    }),
    type: t.field({
      type: ClientType,
      description: 'Personal or corporate.',
      resolve: ({ companyName }) => (companyName ? 'CORPORATE' : 'PERSONAL'),
    }),
    marketingConsent: t.field({
      type: MarketingConsent,
      nullable: true,
      description: 'Null where they have said nothing, and so get no marketing.',
      resolve: ({ marketingConsent, marketingConsentAt: at, marketingConsentSource: source }) =>
        at && source && { agreed: marketingConsent === true, at, source },
    }),
    contacts: t.field({
      type: [ClientContact],
      description: "A corporate client's contacts.",
      resolve: ({ id }, _, ctx) => contactsOf(ctx, id),
    }),
  }),
});

export const ClientConnection = connectionOf(Client);

builder.objectField(Order, 'client', (t) =>
  t.field({
    type: Client,
    nullable: true,
    description: "For staff: the client's record. Anyone can order with another's address.",
    permission: 'viewClients',
    resolve: ({ clientId }, _, ctx) => clientById(ctx, clientId),
  }),
);

builder.queryField('clients', (t) =>
  t.field({
    type: ClientConnection,
    description: "The workspace's clients, newest first.",
    permission: 'viewClients',
    args: {
      search: t.arg.string({
        description: 'Part of a name, address or phone number. Each word must be found.',
      }),
      sort: sortArg(t, CLIENT_SORTS),
      ...pageArgs(t),
    },
    resolve: (_, { search, ...page }, ctx) => listClients(ctx, search, page),
  }),
);

mutationsOf(Client, 'manageClients')
  .withInput('createClient', 'Makes a client ahead of any order.', clientRecord, createClient)
  .withBoth(
    'updateClient',
    'Changes a client. Orders keep the details that they were made with.',
    'client',
    clientChanges,
    updateClient,
  )
  .withInput(
    'mergeClients',
    'Gives one client all that a duplicate has, and removes the duplicate. It cannot be undone.',
    clientMerge,
    mergeClients,
  )
  .withBoth(
    'setMarketingConsent',
    'Records that a client has agreed to marketing, or has withdrawn.',
    'client',
    consentInput,
    setMarketingConsent,
  );
