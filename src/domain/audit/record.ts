import { isIP } from 'node:net';
import { newId } from '../../platform/crypto.ts';
import { VERSION } from '../../platform/package.ts';
import {
  type AuditRecord,
  type ClassUid,
  OCSF_CLASS,
  OCSF_SEVERITY,
  OCSF_STATUS,
  type OcsfUser,
} from './ocsf.ts';

/** Something that happened, before it has a place in a chain. */
export interface Occurrence {
  classUid: ClassUid;
  activity: number;
  success: boolean;
  at: Date;
  severity?: number;
  message?: string;
  /** Whom it concerns. */
  user?: OcsfUser;
  /** Who did it. */
  actor?: OcsfUser;
  operation?: string;
  event?: string;
  workspaceId?: string;
  address?: string;
  sessionId?: string;
  isMfa?: boolean;
  data?: Record<string, unknown>;
}

export type Unlinked = Omit<AuditRecord, 'unmapped'> & { data?: Record<string, unknown> };

/** OCSF requires some objects of each class, even where nothing is known of them. */
const UNKNOWN = { name: 'unknown' };

const WAYPOST = { name: 'Waypost' };

/** From here on, an activity's id is our own or "other", and says nothing without a name. */
const FIRST_UNNAMED_ACTIVITY = 90;

function sourceOf({ address, actor }: Occurrence): AuditRecord['src_endpoint'] {
  if (address) return isIP(address) ? { ip: address } : { name: address };
  return actor?.type === 'system' ? WAYPOST : undefined;
}

/** A class admits only its own attributes, so the same fact has another place in each. */
function attributesOf(it: Occurrence): Partial<Unlinked> {
  const { user, actor, isMfa } = it;
  const session = it.sessionId ? { uid: it.sessionId } : undefined;
  const src_endpoint = sourceOf(it);
  if (it.classUid === OCSF_CLASS.AUTHENTICATION) {
    const login = { service: WAYPOST, src_endpoint, session, is_mfa: isMfa, data: it.data };
    return { user: user ?? UNKNOWN, actor: actor && { user: actor }, ...login };
  }
  const by = { user: actor ?? user ?? UNKNOWN, session };
  const data = isMfa === undefined ? it.data : { ...it.data, is_mfa: isMfa };
  if (it.classUid === OCSF_CLASS.ACCOUNT_CHANGE) {
    return { user: user ?? UNKNOWN, actor: actor || session ? by : undefined, src_endpoint, data };
  }
  return {
    resources: user && [{ type: 'user', ...user }],
    actor: by,
    api: { operation: it.operation ?? it.event ?? UNKNOWN.name },
    src_endpoint: src_endpoint ?? UNKNOWN,
    data,
  };
}

export function recordOf(it: Occurrence, log: AuditRecord['metadata']['log_name']): Unlinked {
  const isUnnamed = it.activity >= FIRST_UNNAMED_ACTIVITY;
  return {
    class_uid: it.classUid,
    category_uid: Math.floor(it.classUid / 1000),
    type_uid: it.classUid * 100 + it.activity,
    activity_id: it.activity,
    activity_name: isUnnamed ? (it.event ?? it.operation ?? it.message) : undefined,
    severity_id: it.severity ?? (it.success ? OCSF_SEVERITY.INFORMATIONAL : OCSF_SEVERITY.HIGH),
    status_id: it.success ? OCSF_STATUS.SUCCESS : OCSF_STATUS.FAILURE,
    time: it.at.getTime(),
    message: it.message,
    ...attributesOf(it),
    metadata: {
      version: '1.4.0',
      product: { name: 'Waypost', vendor_name: 'Waypost', version: VERSION },
      uid: newId(),
      log_name: log,
      event_code: it.event,
      tenant_uid: it.workspaceId,
    },
  };
}

/** The user whom an entry concerns, in whichever place the entry has them. */
export function userIdOf({ user, resources }: Unlinked): string | undefined {
  return (user ?? resources?.[0])?.uid;
}
