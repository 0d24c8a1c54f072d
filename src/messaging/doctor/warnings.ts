// What is allowed, but unwise. A warning does not make a server unhealthy.
import { type Checks, type Finding, runChecks } from '../../domain/consistency/check.ts';
import type { Services } from '../../domain/context/context.ts';
import { Prisma } from '../../platform/database/client.ts';
import { resellerWarnings } from './reseller-warnings.ts';

const WARNINGS: Checks = {
  'keys-on-account': {
    problem:
      'A workspace takes payment online, but has a live key with the role API_KEY, which can ' +
      'confirm bookings through OCTO without paying.',
    advice:
      "If it is a site's key, replace it with one that has the built-in role WEBSITE. A " +
      "reseller's may stay.",
    faults: () => Prisma.sql`
      SELECT w.slug AS workspace, k.id AS "apiKeyId", k.name
      FROM "ApiKey" k JOIN "Workspace" w ON w.id = k."workspaceId"
      WHERE k.role = 'API_KEY' AND k.environment = 'LIVE' AND k."revokedAt" IS NULL
        AND w."paymentProvider" IS NOT NULL
      ORDER BY w.slug, k.id`,
  },
};

export async function findWarnings(services: Services): Promise<Finding[]> {
  return [...(await runChecks(services, WARNINGS)), ...(await resellerWarnings(services))];
}
