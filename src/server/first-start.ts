import { hasServerAdmin } from '../domain/accounts/find-users.ts';
import { createServerAdmin } from '../domain/accounts/users.ts';
import { type ServerContext, type Services, systemContext } from '../domain/context/context.ts';
import { transaction } from '../domain/context/transaction.ts';
import { randomToken } from '../platform/crypto.ts';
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

/** Makes the first administrator and, outside production, the demo. Once, however many start. */
export function prepareFirstStart(services: Services): Promise<FirstStart> {
  return transaction(systemContext(services, null), async (tx) => {
    await tx.db.$executeRaw`SELECT pg_advisory_xact_lock(hashtext('waypost first start'))`;
    const isFirst = !(await hasServerAdmin(tx));
    const admin = await ensureAdmin(tx);
    if (!isFirst || tx.settings.production || !tx.settings.WAYPOST_DEMO) return { admin };
    const { loadDemo } = await import('./demo/load-demo.ts');
    return { admin, demoApiKey: await loadDemo(tx) };
  });
}
