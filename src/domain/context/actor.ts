import { WaypostError } from '../../platform/errors.ts';
import { builtInRole, type Permission, WITH_EMAILS } from './permissions.ts';

export type { Permission };

export interface Actor {
  kind: 'anonymous' | 'user' | 'apiKey' | 'system';
  /** The user's or the key's. */
  id: string | null;
  permissions: readonly Permission[];
  /** Whether the actor's orders are rehearsals, which touch nothing live. */
  sandbox: boolean;
  /** Of the built-in role WEBSITE, which may not confirm on account through OCTO. */
  mustPayFirst?: boolean;
  /** Of a partner's key. */
  partnerId?: string;
  /** Of a user who came with a session, and not with an access token. */
  sessionId?: string;
  /** A user's address, once they have proved it theirs. */
  verifiedEmail?: string;
}

/** A workspace's own roles, by name, with their permissions. */
export type OwnRoles = Record<string, readonly Permission[]>;

/** `ownRoles` are the workspace's own among `roles`. They come before built-in ones. */
export function actorOf(
  kind: Actor['kind'],
  id: string | null,
  roles: readonly string[],
  ownRoles: OwnRoles = {},
): Actor {
  const permissions: Permission[] = kind === 'user' ? ['public', 'account'] : ['public'];
  permissions.push(...roles.flatMap((role) => ownRoles[role] ?? builtInRole(role) ?? []));
  if (permissions.some((it) => WITH_EMAILS.includes(it))) permissions.push('viewEmails');
  const mustPayFirst = roles.includes('WEBSITE') && !ownRoles.WEBSITE;
  return { kind, id, permissions, sandbox: false, mustPayFirst };
}

export const ANONYMOUS = actorOf('anonymous', null, ['ANONYMOUS']);
const CUSTOMER = actorOf('user', null, ['USER']);
export const SYSTEM = actorOf('system', null, ['SERVER_ADMIN']);

export function may({ actor }: { actor: Actor }, permission: Permission): boolean {
  return actor.permissions.includes(permission);
}

/** Whether the actor may do more than a customer, which anyone can become. */
export function isStaff({ actor }: { actor: Actor }): boolean {
  return actor.permissions.some((it) => !CUSTOMER.permissions.includes(it));
}

/** The id of a member of staff or of their key, and null for anyone else. */
export function staffIdOf({ actor }: { actor: Actor }): string | null {
  return isStaff({ actor }) && !actor.partnerId ? actor.id : null;
}

/** A customer reaches only their own orders, and so only passports that they gave. */
export function maySeePassports(ctx: { actor: Actor }): boolean {
  return may(ctx, 'viewPassports') || !isStaff(ctx);
}

/** It tells no more than this, so that a refusal gives nothing away. */
export function notAuthorized(): WaypostError {
  return new WaypostError('NOT_AUTHORIZED', 'Not authorized.');
}

export function demand(ctx: { actor: Actor }, ...permissions: readonly Permission[]): void {
  if (!permissions.every((permission) => may(ctx, permission))) throw notAuthorized();
}
