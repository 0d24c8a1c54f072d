// The types of `createAuditLog`. They import nothing that a user would have to install.
import type { AuditRecord, Verdict } from '../../domain/audit/ocsf.ts';

export interface AuditLogOptions {
  /** Default: ./audit-logs. */
  directory?: string;
  collectorUrl?: string;
  /** Default: otlp where the path ends in /v1/logs, and otherwise jsonl. */
  collectorFormat?: 'otlp' | 'jsonl';
  collectorHeaders?: Record<string, string>;
  /** This many new entries are sent without waiting, and no request holds more. Default: 10. */
  batchSize?: number;
  /** Default: 5000. */
  flushIntervalMs?: number;
}

export interface AuditInput {
  /** One of the class's OCSF activities. */
  activity: number;
  /** Default: true. */
  success?: boolean;
  /** Default: INFORMATIONAL for a success, HIGH for a failure. */
  severity?: number;
  userId?: string;
  userName?: string;
  /** Who did it, if not that user. */
  actorUserId?: string;
  remoteAddress?: string;
  sessionId?: string;
  isMfa?: boolean;
  operation?: string;
  message?: string;
  /** Anything else, stored as JSON under `unmapped.data`. */
  data?: Record<string, unknown>;
}

export interface AuditQuery {
  classUids?: number[];
  activityIds?: number[];
  userId?: string;
  success?: boolean;
  remoteAddress?: string;
  startTime?: Date;
  endTime?: Date;
  /** Default: 100. */
  limit?: number;
}

/** Each `log…` method resolves to the entry's id, once the entry is on disk. */
export interface AuditLog {
  logAuthentication(input: AuditInput): Promise<string>;
  logAccountChange(input: AuditInput): Promise<string>;
  logApiActivity(input: AuditInput): Promise<string>;
  /** Newest first. */
  find(query?: AuditQuery): Promise<AuditRecord[]>;
  /** How many there were. */
  getFailedLogins(query?: {
    userId?: string;
    remoteAddress?: string;
    since?: Date;
  }): Promise<number>;
  verify(): Promise<Verdict>;
  /** Waits for what is being written, and sends what the collector will take. */
  close(): Promise<void>;
}
