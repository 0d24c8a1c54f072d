// Checks what a user's own code gives to its audit log.
import { z } from 'zod';
import {
  type AuditRecord,
  type ClassUid,
  OCSF_ACCOUNT_ACTIVITY,
  OCSF_API_ACTIVITY,
  OCSF_AUTH_ACTIVITY,
  OCSF_CLASS,
  OCSF_SEVERITY,
  OCSF_STATUS,
} from '../../domain/audit/ocsf.ts';
import { type Occurrence, userIdOf } from '../../domain/audit/record.ts';
import { systemClock } from '../../platform/clock.ts';
import { toJson } from '../../platform/json.ts';
import type { AuditInput, AuditQuery } from './types.ts';

/** Unlike `parse`, it takes any text: a stranger's input must not keep an entry from being made. */
export function checked<S extends z.ZodType>(schema: S, input: unknown): z.output<S> {
  const { data, error } = schema.safeParse(input);
  if (!error) return data;
  throw new TypeError(error.issues.map((it) => `${it.path.join('.')}: ${it.message}`).join('; '));
}

export const logOptions = z.strictObject({
  directory: z.string().min(1).default('./audit-logs'),
  collectorUrl: z
    .url({ protocol: /^https?$/ })
    .or(z.literal(''))
    .optional(),
  collectorFormat: z.enum(['otlp', 'jsonl']).optional(),
  collectorHeaders: z.record(z.string(), z.string()).optional(),
  batchSize: z.int().min(1).default(10),
  flushIntervalMs: z.int32().min(1).default(5000),
});

const words = z
  .string()
  .nullish()
  .transform((it) => it ?? undefined);

const entry = z.strictObject({
  activity: z.int().min(0).max(99),
  success: z.boolean().default(true),
  severity: z.enum(OCSF_SEVERITY).optional(),
  userId: words,
  userName: words,
  actorUserId: words,
  remoteAddress: words,
  sessionId: words,
  isMfa: z.boolean().optional(),
  operation: words,
  message: words,
  data: z.record(z.string(), z.unknown()).optional(),
});

const CLASSES = {
  [OCSF_CLASS.AUTHENTICATION]: ['Authentication', OCSF_AUTH_ACTIVITY],
  [OCSF_CLASS.ACCOUNT_CHANGE]: ['Account change', OCSF_ACCOUNT_ACTIVITY],
  [OCSF_CLASS.API_ACTIVITY]: ['API activity', OCSF_API_ACTIVITY],
} as const;

/** Such as "Authentication: LOGON". */
function defaultMessage(classUid: ClassUid, activity: number): string {
  const [kind, activities] = CLASSES[classUid];
  const [name] = Object.entries(activities).find(([, id]) => id === activity) ?? [activity];
  return `${kind}: ${name}`;
}

export function occurrenceFrom(classUid: ClassUid, input: AuditInput): Occurrence {
  const { userId, userName, actorUserId, remoteAddress, data, ...rest } = checked(entry, input);
  return {
    ...rest,
    classUid,
    message: rest.message ?? defaultMessage(classUid, rest.activity),
    at: systemClock.now(),
    user: userId || userName ? { uid: userId, name: userName } : undefined,
    actor: actorUserId ? { uid: actorUserId } : undefined,
    address: remoteAddress,
    // Copied now: the caller may change it, and data that is no JSON must fail no other entry.
    data: data && JSON.parse(toJson(data)),
  };
}

export const logQuery = z.strictObject({
  classUids: z.array(z.int()).optional(),
  activityIds: z.array(z.int()).optional(),
  userId: z.string().optional(),
  success: z.boolean().optional(),
  remoteAddress: z.string().optional(),
  startTime: z.date().optional(),
  endTime: z.date().optional(),
  limit: z.int().min(0).default(100),
});

export function matches(record: AuditRecord, query: AuditQuery): boolean {
  const is = <T>(wanted: T | undefined, actual: T) => wanted === undefined || wanted === actual;
  return (
    (query.classUids?.includes(record.class_uid) ?? true) &&
    (query.activityIds?.includes(record.activity_id) ?? true) &&
    is(query.userId, userIdOf(record)) &&
    is(query.remoteAddress, record.src_endpoint?.ip ?? record.src_endpoint?.name) &&
    is(query.success, record.status_id === OCSF_STATUS.SUCCESS) &&
    record.time >= (query.startTime?.getTime() ?? -Infinity) &&
    record.time <= (query.endTime?.getTime() ?? Infinity)
  );
}
