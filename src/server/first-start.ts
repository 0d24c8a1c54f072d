import { createApiKey } from '../domain/accounts/api-keys.ts';
import { hasServerAdmin } from '../domain/accounts/find-users.ts';
import { createServerAdmin } from '../domain/accounts/users.ts';
import { type ServerContext, type Services, systemContext } from '../domain/context/context.ts';
import { transaction } from '../domain/context/transaction.ts';
import { DEMO_SLUG } from '../domain/workspaces/find-workspaces.ts';
import { randomToken } from '../platform/crypto.ts';
import type { Workspace } from '../platform/database/client.ts';
import { StartupError } from '../platform/errors.ts';
import type { FirstStart } from './server.ts';

async function ensureAdmin(tx: ServerContext): Promise<FirstStart['admin']> {
  const { WAYPOST_ADMIN_EMAIL: given, WAYPOST_ADMIN_PASSWORD: chosen, production } = tx.settings;
  if (await hasServerAdmin(tx, given)) return undefined;
  if (production && !(given && chosen)) {
    const missing = [!given && 'WAYPOST_ADMIN_EMAIL', !chosen && 'WAYPOST_ADMIN_PASSWORD'];
    const names = missing.filter(Boolean).join(' and ');
    throw new StartupError(`${names} must be set in production, to make the first administrator.`);
  }
  const email = given ?? 'admin@example.com';
  const password = chosen ?? randomToken(12);
  await createServerAdmin(tx, { email, password });
  return { email, password: chosen ? undefined : password };
}

/** However many processes start, they take turns. */
function inTurn<T>(services: Services, work: (tx: ServerContext) => Promise<T>): Promise<T> {
  return transaction(systemContext(services, null), async (tx) => {
    await tx.db.$executeRaw`SELECT pg_advisory_xact_lock(hashtext('waypost first start'))`;
    return work(tx);
  });
}

const demoIn = ({ db }: ServerContext): Promise<Workspace | null> =>
  db.workspace.findUnique({ where: { slug: DEMO_SLUG } });

/**
 * Makes the demo, outside production, and the first administrator. The logins come last, so that a
 * start which is stopped meanwhile has made none that it did not print.
 */
export async function prepareFirstStart(services: Services): Promise<FirstStart> {
  const { production, WAYPOST_DEMO } = services.settings;
  const wantsDemo =
    WAYPOST_DEMO && !production && !(await hasServerAdmin(systemContext(services, null)));
  if (wantsDemo) {
    const { loadDemo } = await import('./demo/load-demo.ts');
    const loadOrders = await inTurn(services, async (tx) =>
      (await demoIn(tx)) ? null : loadDemo(tx),
    );
    await loadOrders?.(services).catch((error) =>
      services.log.warn({ error }, 'the demo lacks some of its orders'),
    );
  }
  return inTurn(services, async (tx) => {
    const workspace = wantsDemo && !(await hasServerAdmin(tx)) && (await demoIn(tx));
    const admin = await ensureAdmin(tx);
    if (!workspace) return { admin };
    const site = { name: 'Demo storefront', role: 'WEBSITE', requestsPerMinute: 6000 };
    return { admin, demoApiKey: (await createApiKey({ ...tx, workspace }, site)).key };
  });
}
