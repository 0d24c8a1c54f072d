import { SECOND } from '../platform/clock.ts';
import { readSettings } from '../platform/config/settings.ts';
import type { Server } from '../server/server.ts';
import { spareMemory } from './spare-memory.ts';

function greeting({ url, firstStart: { admin, demoApiKey } }: Server): string {
  const keepsMail = process.env.NODE_ENV !== 'production' && !process.env.MAIL_URL;
  const rows = [
    ['Console', `${url}/console`],
    ['GraphiQL', `${url}/graphql`],
    ['Mail preview', keepsMail && `${url}/mail`],
    ['Administrator', admin?.email],
    ['Password', admin?.password],
    ['Demo API key', demoApiKey],
  ].filter((row): row is [string, string] => Boolean(row[1]));
  const lines = rows.map(([label, value]) => `  ${`${label}:`.padEnd(15)}${value}`);
  const warning =
    admin?.password || demoApiKey ? ['', 'The secrets are shown only this once.'] : [];
  return ['Waypost is ready.', '', ...lines, ...warning].join('\n');
}

/** npx hands SIGTERM to a shell between itself and us, which may die without passing it on. */
function whenNpxEnds(stop: () => void): void {
  if (process.env.npm_lifecycle_event !== 'npx') return;
  const shell = process.ppid;
  setInterval(() => process.ppid !== shell && stop(), SECOND / 4).unref();
}

export async function start(plugins?: string[], role?: string): Promise<void> {
  // Listening from the outset, so that a signal during the start still stops Postgres. npm passes
  // Ctrl-C on, so one press arrives twice: later signals must not cut the shutdown short.
  const signalled = new Promise<void>((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, resolve);
    whenNpxEnds(resolve);
  });
  // A bad setting is told at once, before the server's code has loaded.
  const env = role ? { ...process.env, WAYPOST_ROLE: role } : process.env;
  const isWorker = readSettings(env).WAYPOST_ROLE === 'worker';
  const { createServer } = await import('../server/create-server.ts');
  spareMemory();
  const server = await createServer({ env, plugins });
  console.log(isWorker ? `The worker is ready: ${server.url}/health/ready` : greeting(server));
  await signalled;
  await server.stop();
  // A mail server that hangs could otherwise keep its connection, and so the process, open.
  process.exit();
}
