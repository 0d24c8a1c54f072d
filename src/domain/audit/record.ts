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

export function recordOf(it: Occurrence, log: AuditRecord['metadata']['log_name']): Unlinked {
  const isApi = it.classUid === OCSF_CLASS.API_ACTIVITY;
  const actor = it.actor ?? (isApi ? (it.user ?? UNKNOWN) : undefined);
  const source = it.address ? { ip: it.address } : undefined;
  return {
    class_uid: it.classUid,
    category_uid: Math.floor(it.classUid / 1000),
    type_uid: it.classUid * 100 + it.activity,
    activity_id: it.activity,
    severity_id: it.severity ?? (it.success ? OCSF_SEVERITY.INFORMATIONAL : OCSF_SEVERITY.HIGH),
    status_id: it.success ? OCSF_STATUS.SUCCESS : OCSF_STATUS.FAILURE,
    time: it.at.getTime(),
    message: it.message,
    user: it.user ?? (isApi ? undefined : UNKNOWN),
    actor: actor && { user: actor },
    api: isApi ? { operation: it.operation ?? it.event ?? UNKNOWN.name } : undefined,
    src_endpoint: source ?? (isApi ? UNKNOWN : undefined),
    session: it.sessionId ? { uid: it.sessionId } : undefined,
    is_mfa: it.isMfa,
    metadata: {
      version: '1.4.0',
      product: { name: 'Waypost', vendor_name: 'Waypost', version: VERSION },
      uid: newId(),
      log_name: log,
      event_code: it.event,
      tenant_uid: it.workspaceId,
    },
    data: it.data,
  };
}
