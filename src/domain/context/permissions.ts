// What can be done, and the built-in roles that are made of it.

/** What a workspace's roles can be made of. */
export const PERMISSIONS = {
  browse: 'See the catalogue, its prices and its free places.',
  createOrder: 'Book, buy a gift certificate, and ask for a quotation.',
  findOrder: 'Find an order by its code and address, and a gift certificate by its code.',
  viewOwnOrders: 'Read the orders that are their own.',
  viewOrders: 'Read every order, group and enrollment, and export passenger lists.',
  viewEmails:
    "Read the email addresses on others' orders. With its code, one opens an order's page.",
  viewPassports: "Read passport details and dates of birth on others' orders.",
  manageOrders: 'Make drafts, and change, confirm, reject, complete and lock orders.',
  cancelOrder: 'Cancel orders.',
  adjustPrices: "Lower or raise an order's price, and take that back.",
  managePayments:
    'Record, list and count payments, make payment links, and see and redeem gift certificates.',
  refund: 'Refund payments.',
  manageInvoices: 'Issue and list invoices and credit notes.',
  manageQuotations: 'Answer quotations.',
  enroll: 'Enroll in a plan, and change or end their own enrollments.',
  manageEnrollments: "Enroll anyone on account, and change, end and use anyone's enrollment.",
  reportUsage: 'Report usage on metered enrollments.',
  checkIn: 'Check guests in, mark no-shows and, with viewOrders, write notes for guides.',
  resell: "With a partner's key: see its products and prices, and make its bookings.",
  viewStatements: "Read a partner's own statement or, with viewReports, any.",
  viewReports: 'Read the journal, and the sales, occupancy and supplier reports.',
  viewClients: 'Read clients.',
  manageClients: 'Create, change, import and export clients.',
  managePersonalData: "Export and erase one person's data.",
  manageCatalog: 'Change, import and export the catalogue.',
  manageWorkspace: "Change the workspace's settings and its payment provider.",
  manageApiKeys: 'Create and revoke API keys.',
  manageUsers: 'Invite and remove users, and give them roles.',
  viewDeliveries: "Read what was sent, with its links to customers' pages.",
  runActions: 'Run manual actions, and retry deliveries.',
  manageActions: 'Set up actions, dispatchers and segments, and so send any order anywhere.',
  publishEvents: "Publish an outside system's events.",
  reportDeliveries: 'Report bounces and deliveries.',
  viewAuditLog: "Read the workspace's audit entries.",
} as const;

export type WorkspacePermission = keyof typeof PERMISSIONS;

/** These need no workspace. `public` is everyone's, and `account` is any user's. */
export const SERVER_PERMISSIONS = ['public', 'account', 'manageServer'] as const;

export type Permission = WorkspacePermission | (typeof SERVER_PERMISSIONS)[number];

const ALL = Object.keys(PERMISSIONS) as WorkspacePermission[];
const VISITOR = ['browse', 'createOrder', 'findOrder'] as const;
const CUSTOMER = [...VISITOR, 'viewOwnOrders', 'enroll'] as const;

/** Each of these shows customers' addresses or their pages anyway, and so brings `viewEmails`. */
export const WITH_EMAILS: readonly Permission[] = [
  'manageOrders',
  'managePayments',
  'manageInvoices',
  'manageQuotations',
  'viewClients',
  'manageClients',
  'viewDeliveries',
];

export const ROLES = {
  ANONYMOUS: VISITOR,
  GUEST: CUSTOMER,
  USER: CUSTOMER,
  API_KEY: CUSTOMER,
  // It differs from API_KEY in one thing: see `mustPayFirst` on an actor.
  WEBSITE: CUSTOMER,
  INTEGRATION: ['publishEvents', 'reportDeliveries', 'reportUsage'],
  PARTNER: ['resell', 'viewStatements'],
  GUIDE: [...CUSTOMER, 'viewOrders', 'checkIn'],
  AGENT: [
    ...CUSTOMER,
    'viewOrders',
    'viewEmails',
    'viewPassports',
    'manageOrders',
    'cancelOrder',
    'managePayments',
    'manageInvoices',
    'manageQuotations',
    'manageEnrollments',
    'checkIn',
    'viewClients',
    'manageClients',
    'viewDeliveries',
    'runActions',
  ],
  ADMIN: ALL,
  SERVER_ADMIN: [...ALL, 'manageServer'],
} satisfies Record<string, readonly Permission[]>;

/** Those that nobody is given: they follow from who the caller is. */
export const IMPLICIT_ROLES = ['ANONYMOUS', 'GUEST', 'USER', 'SERVER_ADMIN'];

/** A workspace may have a role of its own under one of these names, in place of the built-in one. */
export const REPLACEABLE_ROLES = ['WEBSITE'];

export function builtInRole(name: string): readonly Permission[] | undefined {
  return Object.hasOwn(ROLES, name) ? ROLES[name as keyof typeof ROLES] : undefined;
}
