// The part of OCSF 1.4.0 that is used. The library exports it, so it imports nothing.

export const OCSF_CLASS = {
  ACCOUNT_CHANGE: 3001,
  AUTHENTICATION: 3002,
  API_ACTIVITY: 6003,
} as const;

export const OCSF_AUTH_ACTIVITY = { LOGON: 1, LOGOFF: 2, OTHER: 99 } as const;

export const OCSF_ACCOUNT_ACTIVITY = {
  CREATE: 1,
  PASSWORD_CHANGE: 3,
  PASSWORD_RESET: 4,
  DELETE: 6,
  ATTACH_POLICY: 7,
  MFA_ENABLE: 10,
  MFA_DISABLE: 11,
  OTHER: 99,
} as const;

/** 90 to 95 are extensions, which a SIEM may show as unknown. */
export const OCSF_API_ACTIVITY = {
  CREATE: 1,
  READ: 2,
  UPDATE: 3,
  DELETE: 4,
  CHECKOUT: 90,
  PAYMENT: 91,
  REFUND: 92,
  EXPORT: 93,
  IMPORT: 94,
  ACCESS_DENIED: 95,
  OTHER: 99,
} as const;

export const OCSF_SEVERITY = {
  INFORMATIONAL: 1,
  LOW: 2,
  MEDIUM: 3,
  HIGH: 4,
  CRITICAL: 5,
  FATAL: 6,
} as const;

export const OCSF_STATUS = { SUCCESS: 1, FAILURE: 2 } as const;

export type ClassUid = (typeof OCSF_CLASS)[keyof typeof OCSF_CLASS];

export interface OcsfUser {
  uid?: string;
  name?: string;
  /** user, apiKey, anonymous or system. */
  type?: string;
}

/** One entry, as it stands on its line. */
export interface AuditRecord {
  class_uid: ClassUid;
  category_uid: number;
  type_uid: number;
  activity_id: number;
  /** Where the id is none that OCSF names: the event, or the operation. */
  activity_name?: string;
  severity_id: number;
  status_id: number;
  /** Milliseconds since 1970. */
  time: number;
  message?: string;
  /** Whom it concerns. An API activity has that user in `resources`, unless 0.1.0 wrote it. */
  user?: OcsfUser;
  resources?: OcsfUser[];
  actor?: { user: OcsfUser; session?: { uid: string } };
  /** What was logged in to. */
  service?: { name: string };
  api?: { operation: string };
  /** In the server's chain, `uid` is a salted hash that stands in for the address. */
  src_endpoint?: { ip?: string; name?: string; uid?: string };
  /** Of an authentication. Other classes have it in `actor`. */
  session?: { uid: string };
  is_mfa?: boolean;
  metadata: {
    version: string;
    product: { name: string; vendor_name: string; version: string };
    uid: string;
    /** Whose chain it is in. */
    log_name: 'server' | 'application';
    event_code?: string;
    /** The workspace. */
    tenant_uid?: string;
  };
  unmapped: { data?: Record<string, unknown>; seq: number; prev_hash: string; hash: string };
}

export interface Verdict {
  valid: boolean;
  /** How many entries were found sound, before any fault. */
  entries: number;
  /** The first entry at fault. */
  seq?: number;
  error?: string;
}
