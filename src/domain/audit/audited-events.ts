// Which events are audited, and as what. A failure's severity is HIGH, any other's INFORMATIONAL.
import { isId } from '../../platform/crypto.ts';
import type { ClaimedEvent } from '../events/emit.ts';
import { EVENTS, type EventName, isBuiltIn } from '../events/names.ts';
import {
  type ClassUid,
  OCSF_ACCOUNT_ACTIVITY,
  OCSF_API_ACTIVITY,
  OCSF_AUTH_ACTIVITY,
  OCSF_CLASS,
} from './ocsf.ts';
import type { Occurrence } from './record.ts';

interface Rule {
  classUid: ClassUid;
  activity: number;
  success: boolean;
  /** What is kept of the event's data, besides ids. Never a field that holds free text. */
  keep: string[];
}

function ruleOf<Name extends string>(classUid: ClassUid, activities: Record<Name, number>) {
  return (name: Name, ...keep: string[]): Rule => ({
    classUid,
    activity: activities[name],
    success: true,
    keep,
  });
}

const auth = ruleOf(OCSF_CLASS.AUTHENTICATION, OCSF_AUTH_ACTIVITY);
const account = ruleOf(OCSF_CLASS.ACCOUNT_CHANGE, OCSF_ACCOUNT_ACTIVITY);
const api = ruleOf(OCSF_CLASS.API_ACTIVITY, OCSF_API_ACTIVITY);
const failed = (rule: Rule): Rule => ({ ...rule, success: false });

const MOVE = api('UPDATE', 'status', 'from', 'fee', 'currency', 'silent');
const MONEY = ['amount', 'currency'];
const CHANGE = ['previousTotal', 'total', 'overridden', 'silent'];
const IMPORT = api('IMPORT', 'rows', 'created', 'updated');

const AUDITED: Partial<Record<EventName, Rule>> = {
  USER_LOGGED_IN: auth('LOGON', 'method'),
  USER_LOGIN_FAILED: failed(auth('LOGON')),
  USER_LOGGED_OUT: auth('LOGOFF', 'everywhere'),

  USER_CREATED: account('CREATE', 'roles', 'guest'),
  USER_UPDATED: account('OTHER', 'fields'),
  USER_REMOVED: account('DELETE'),
  USER_ROLES_CHANGED: account('ATTACH_POLICY', 'roles', 'before'),
  USER_PASSWORD_CHANGED: account('PASSWORD_CHANGE'),
  USER_PASSWORD_RESET: account('PASSWORD_RESET'),
  USER_PASSKEY_ADDED: account('MFA_ENABLE'),
  USER_PASSKEY_REMOVED: account('MFA_DISABLE'),
  FORGOT_PASSWORD_STARTED: account('OTHER'),
  ACCESS_TOKEN_CREATED: account('OTHER'),
  ACCESS_TOKEN_REVOKED: account('OTHER'),

  ORDER_DRAFTED: api('CREATE', 'overridden'),
  ORDER_CREATED_INTERNALLY: api('CREATE', 'overridden'),
  ORDER_CREATED_EXTERNALLY: api('CREATE', 'overridden'),
  ORDER_PENDING: MOVE,
  ORDER_CONFIRMED: MOVE,
  ORDER_CANCELLED: MOVE,
  ORDER_REJECTED: MOVE,
  ORDER_COMPLETED: MOVE,
  ORDER_LOCKED: MOVE,
  ORDER_UNLOCKED: MOVE,
  ORDER_UPDATED: api('UPDATE', 'change', 'kind', ...MONEY, ...CHANGE),
  ORDER_RESCHEDULED: api('UPDATE', 'currency', ...CHANGE),
  ORDER_CHOICE_MADE: api('UPDATE', 'choice', 'byDeadline'),
  SECOND_TRIP_GIVEN: api('CREATE', 'places', 'validTo'),
  TICKETS_ISSUED: api('UPDATE'),
  TICKET_CHECKED_IN: api('UPDATE'),
  TICKET_CHECK_IN_UNDONE: api('UPDATE'),
  NO_SHOW_MARKED: api('UPDATE'),
  NO_SHOW_UNDONE: api('UPDATE'),
  NOTE_CREATED: api('CREATE'),
  NOTE_UPDATED: api('UPDATE'),
  NOTE_DELETED: api('DELETE'),
  ENROLLMENT_CREATED: api('CREATE'),
  ENROLLMENT_ACTIVATED: api('UPDATE', 'from'),
  ENROLLMENT_PAUSED: api('UPDATE', 'pauseReason'),
  ENROLLMENT_TERMINATED: api('UPDATE', 'from'),
  ENROLLMENT_UPDATED: api('UPDATE', 'change'),
  CLIENT_UPDATED: api('UPDATE'),
  CLIENT_MERGED: api('UPDATE'),
  CLIENT_CONSENT_CHANGED: api('UPDATE'),
  DEPARTURE_CANCELLED: api('UPDATE', 'orders'),
  DEPARTURE_MOVED: api('UPDATE', 'orders'),
  DEPARTURE_RESCHEDULED: api('UPDATE', 'orders'),
  DEPARTURE_GUARANTEED: api('UPDATE'),
  DEPARTURE_GUARANTEE_WITHDRAWN: api('UPDATE'),
  DEPARTURE_RESOURCES_CHANGED: api('UPDATE', 'resourceId'),
  WAITING_LIST_REMOVED: api('DELETE'),
  INVOICE_CREATED: api('CREATE'),

  PAYMENT_RECORDED: api('PAYMENT', ...MONEY),
  PAYMENT_VALIDATED_FROM_EXTERNAL_SERVICE: api('PAYMENT', ...MONEY),
  PAYMENT_FAILED: failed(api('PAYMENT')),
  PAYMENT_MISMATCH: failed(api('PAYMENT')),
  PAYMENT_REFUNDED: api('REFUND', ...MONEY),
  PAYMENT_DISPUTED: api('REFUND', ...MONEY),
  PAYMENT_DISPUTE_LOST: api('REFUND', ...MONEY),
  PAYMENT_DISPUTE_WON: failed(api('REFUND', ...MONEY)),
  PAYMENT_REVERSED: api('REFUND', ...MONEY),
  PAYMENT_REFUND_FAILED: failed(api('REFUND', ...MONEY)),

  TRIPS_IMPORTED: IMPORT,
  CLIENTS_IMPORTED: IMPORT,
  ORDERS_IMPORTED: IMPORT,
  GIFT_CERTIFICATES_IMPORTED: IMPORT,
  DATA_EXPORTED: api('EXPORT', 'what'),
  PERSONAL_DATA_EXPORTED: api('EXPORT'),
  PERSONAL_DATA_ERASED: api('DELETE'),
  ACCESS_DENIED: failed(api('ACCESS_DENIED', 'operation', 'code')),

  WORKSPACE_CREATED: api('CREATE'),
  WORKSPACE_UPDATED: api('UPDATE', 'fields'),
  ROLE_CHANGED: api('UPDATE', 'name', 'permissions', 'change'),
  API_KEY_CREATED: api('CREATE', 'role'),
  API_KEY_UPDATED: api('UPDATE'),
  API_KEY_REVOKED: api('DELETE'),
  AUTOMATION_CHANGED: api('UPDATE', 'what'),
  CATALOG_CHANGED: api('UPDATE', 'what'),
};

function holdsIds(key: string, value: unknown): boolean {
  return /^id$|Ids?$/.test(key) && (Array.isArray(value) ? value.every(isId) : isId(value));
}

/** Undefined for an event that is not audited. */
export function occurrenceOf(event: ClaimedEvent): Occurrence | undefined {
  const { name, actorId, actorKind } = event;
  const rule = isBuiltIn(name) && AUDITED[name];
  if (!rule) return undefined;
  const { keep, classUid, activity, success } = rule;
  const fields = Object.entries(event.data ?? {});
  const { userId, sessionId, operation, ...data } = Object.fromEntries(
    fields.filter(([key, value]) => keep.includes(key) || holdsIds(key, value)),
  );
  // The status in which an order opens comes together with its creation, and is its checkout.
  const isCheckout = rule === MOVE && fields.some(([key]) => key === 'together');
  const isOwnCall = classUid === OCSF_CLASS.API_ACTIVITY && actorKind === 'user';
  const uid = userId ?? (isOwnCall ? actorId : undefined);
  return {
    classUid,
    activity: isCheckout ? OCSF_API_ACTIVITY.CHECKOUT : activity,
    success,
    at: event.createdAt,
    event: name,
    message: EVENTS[name],
    workspaceId: event.workspaceId ?? undefined,
    user: uid ? { uid } : undefined,
    actor: actorId
      ? { uid: actorId, type: actorKind ?? undefined }
      : { name: actorKind ?? 'system', type: actorKind ?? 'system' },
    address: event.address ?? undefined,
    operation,
    sessionId,
    data,
  };
}
