import type { Checks } from '../../domain/consistency/check.ts';
import { Prisma } from '../../platform/database/client.ts';

export const PAUSE_CHECKS: Checks = {
  'dispatchers-paused': {
    problem: 'A dispatcher is paused by a fault of its account, and holds its messages.',
    advice:
      'Mend what the reason names. Sending resumes within 15 minutes, or at once with ' +
      'updateDispatcher, resumeDispatcher or resumeServerDispatcher.',
    faults: () => Prisma.sql`
      SELECT w.slug AS workspace, coalesce(d.name, 'the server''s own') AS dispatcher, p.type,
        nullif(sender, '') AS sender, since, reason,
        (SELECT count(*) FROM "Delivery" WHERE "pauseId" = p.id AND status = 'QUEUED') AS held
      FROM "DispatcherPause" p LEFT JOIN "Dispatcher" d ON d.id = p."dispatcherId"
        LEFT JOIN "Workspace" w ON w.id = d."workspaceId"
      WHERE "nextTryAt" IS NOT NULL ORDER BY since`,
  },
};
