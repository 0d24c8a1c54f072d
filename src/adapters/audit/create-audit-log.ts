import { resolve } from 'node:path';
import { auditListeners } from '../../domain/audit/audit-events.ts';
import { intactRecord } from '../../domain/audit/chain.ts';
import { type AuditRecord, OCSF_AUTH_ACTIVITY, OCSF_CLASS } from '../../domain/audit/ocsf.ts';
import { type Occurrence, recordOf, type Unlinked } from '../../domain/audit/record.ts';
import { verifyChain } from '../../domain/audit/verify.ts';
import { systemClock } from '../../platform/clock.ts';
import { describeError } from '../../platform/errors.ts';
import { pusherTo } from './collector.ts';
import { filedCopy, linesIn } from './files.ts';
import { checked, logOptions, logQuery, matches, occurrenceFrom } from './log-input.ts';
import { appendRecords, pushFiled, warn } from './own-folder.ts';
import type { AuditLog, AuditLogOptions, AuditQuery } from './types.ts';

const writers = new WeakMap<AuditLog, (occurrence: Occurrence) => Promise<string>>();

/** Runs `work` one at a time. Calls made during a run share the next one. */
function inTurns(work: () => Promise<void>): { run(): Promise<void>; idle(): Promise<void> } {
  let last = Promise.resolve();
  let next: Promise<void> | undefined;
  return {
    idle: () => last,
    run() {
      next ??= last.then(() => {
        next = undefined;
        return work();
      });
      last = next.catch(() => {});
      return next;
    },
  };
}

/** A chain for a user's own code, in a folder of its own. It needs no server. */
export function createAuditLog(given: string | AuditLogOptions = {}): AuditLog {
  const options = checked(logOptions, typeof given === 'string' ? { directory: given } : given);
  const { collectorUrl: url, collectorFormat: format, collectorHeaders: headers } = options;
  const folder = resolve(options.directory);
  const push = url && pusherTo({ url, format, headers }, systemClock);
  const waiting: Unlinked[] = [];
  let unsent = 0;
  let isClosed = false;

  const writing = inTurns(() => appendRecords(folder, waiting.splice(0)));
  const pushing = inTurns(async () => {
    unsent = 0;
    if (!push) return;
    await pushFiled(folder, push, options.batchSize).catch((error) =>
      warn(`Audit entries wait in ${folder}. ${describeError(error)}`),
    );
  });
  const timer = url ? setInterval(pushing.run, options.flushIntervalMs).unref() : undefined;

  async function write(occurrence: Occurrence): Promise<string> {
    if (isClosed) throw new Error('The audit log is closed.');
    const record = recordOf(occurrence, 'application');
    waiting.push(record);
    await writing.run();
    if (++unsent >= options.batchSize) pushing.run();
    return record.metadata.uid;
  }

  async function* matching(query: AuditQuery): AsyncGenerator<AuditRecord> {
    await writing.idle();
    for await (const { line, place } of linesIn(folder)) {
      const record = intactRecord(line);
      if (!record) throw new Error(`An entry ${place} was changed. verify() names it.`);
      if (matches(record, query)) yield record;
    }
  }

  const log: AuditLog = {
    logAuthentication: async (input) => write(occurrenceFrom(OCSF_CLASS.AUTHENTICATION, input)),
    logAccountChange: async (input) => write(occurrenceFrom(OCSF_CLASS.ACCOUNT_CHANGE, input)),
    logApiActivity: async (input) => write(occurrenceFrom(OCSF_CLASS.API_ACTIVITY, input)),
    async find(input = {}) {
      const query = checked(logQuery, input);
      const newest: AuditRecord[] = [];
      for await (const record of matching(query)) {
        if (newest.push(record) > query.limit) newest.shift();
      }
      return newest.reverse();
    },
    async getFailedLogins({ since, ...who } = {}) {
      const query = checked(logQuery, {
        ...who,
        classUids: [OCSF_CLASS.AUTHENTICATION],
        activityIds: [OCSF_AUTH_ACTIVITY.LOGON],
        success: false,
        startTime: since,
      });
      let count = 0;
      for await (const _ of matching(query)) count++;
      return count;
    },
    async verify() {
      await writing.idle();
      return verifyChain(filedCopy(folder));
    },
    async close() {
      isClosed = true;
      clearInterval(timer);
      await writing.idle();
      await pushing.run();
    },
  };
  writers.set(log, write);
  return log;
}

/** Copies into `log` what the servers in this process audit. Returns the function that stops it. */
export function configureAuditIntegration(log: AuditLog): () => void {
  const write = writers.get(log);
  if (!write) throw new TypeError('configureAuditIntegration takes what createAuditLog returns.');
  const listener = (occurrences: Occurrence[]): void => {
    Promise.all(occurrences.map(write)).catch((error) =>
      warn(`Audit entries were not copied: ${describeError(error)}`),
    );
  };
  auditListeners.add(listener);
  return () => void auditListeners.delete(listener);
}
