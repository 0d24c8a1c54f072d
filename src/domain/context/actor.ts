import { WaypostError } from '../../platform/errors.ts';

/** What may be done in a workspace. */
const WORKSPACE_PERMISSIONS = [
  'browse',
  'createOrder',
  'findOrder',
  'viewOwnOrders',
  'viewOrders',
  'cancelOrder',
  'manageOrders',
  'managePayments',
  'refund',
  'manageInvoices',
  'manageQuotations',
  'viewReports',
  'viewClients',
  'manageClients',
  'manageCatalog',
  'manageWorkspace',
  'manageApiKeys',
  'viewDeliveries',
  'manageActions',
  'runActions',
  'publishEvents',
  'reportDeliveries',
] as const;

/** What needs no workspace. */
export const SERVER_PERMISSIONS = ['public', 'manageServer'] as const;

export type Permission =
  (typeof WORKSPACE_PERMISSIONS)[number] | (typeof SERVER_PERMISSIONS)[number];

const VISITOR = ['public', 'browse', 'createOrder', 'findOrder'] as const;

const ROLES: Record<string, readonly Permission[]> = {
  ANONYMOUS: VISITOR,
  API_KEY: [...VISITOR, 'viewOwnOrders'],
  INTEGRATION: ['public', 'publishEvents', 'reportDeliveries'],
  ADMIN: ['public', ...WORKSPACE_PERMISSIONS],
  SERVER_ADMIN: [...SERVER_PERMISSIONS, ...WORKSPACE_PERMISSIONS],
};

export interface Actor {
  kind: 'anonymous' | 'user' | 'apiKey' | 'system';
  /** The user's or the key's. */
  id: string | null;
  permissions: readonly Permission[];
  /** Whether the actor's orders are rehearsals, which touch nothing live. */
  sandbox: boolean;
}

export function actorOf(
  kind: Actor['kind'],
  id: string | null,
  role: string,
  sandbox = false,
): Actor {
  return { kind, id, permissions: ROLES[role] ?? [], sandbox };
}

export const ANONYMOUS = actorOf('anonymous', null, 'ANONYMOUS');
export const SYSTEM = actorOf('system', null, 'SERVER_ADMIN');

export function may({ actor }: { actor: Actor }, permission: Permission): boolean {
  return actor.permissions.includes(permission);
}

export function demand(ctx: { actor: Actor }, permission: Permission): void {
  if (!may(ctx, permission)) throw new WaypostError('NOT_AUTHORIZED', 'Not authorized.');
}
