import { type Finding, findingOf } from '../../domain/consistency/check.ts';
import type { Services } from '../../domain/context/context.ts';
import { productionProblems, type Settings } from '../../platform/config/settings.ts';

const UNREADY = {
  check: 'settings',
  problem: 'The settings are not ready for production.',
  advice: 'Change them, and restart every process.',
};

const UNSAFE = {
  check: 'durability',
  problem: 'Postgres may lose what it has committed, should it or its machine crash.',
  advice: 'Set these to on in Postgres.',
};

function* problemsIn(settings: Settings): Generator<string> {
  if (!settings.production) yield 'NODE_ENV is not production, so mail may be kept and not sent.';
  yield* productionProblems(settings);
  if (!settings.WAYPOST_PUBLIC_URL?.startsWith('https:'))
    yield 'WAYPOST_PUBLIC_URL must be the https address at which customers reach the server.';
  if (settings.WAYPOST_RATE_LIMITS && settings.WAYPOST_TRUSTED_PROXIES.length === 0)
    yield 'WAYPOST_TRUSTED_PROXIES is empty, so all who come through a proxy share one limit.';
  if (settings.WAYPOST_COOKIE_INSECURE)
    yield 'WAYPOST_COOKIE_INSECURE is on, so sessions can travel over plain HTTP.';
}

async function mailProblems({ db, settings }: Services): Promise<string[]> {
  const where = { dispatchers: { none: { type: 'SMTP', enabled: true } } } as const;
  const mute = settings.MAIL_URL ? [] : await db.workspace.findMany({ where });
  return mute.map(({ slug }) => `MAIL_URL is not set, and ${slug} has no SMTP dispatcher.`);
}

/** Judges this process's environment, which should be the server's. */
export async function checkSettings(services: Services): Promise<Finding[]> {
  const problems = [...problemsIn(services.settings), ...(await mailProblems(services))];
  const switchedOff = await services.db.$queryRaw<{ name: string }[]>`
    SELECT name FROM pg_settings
    WHERE name IN ('fsync', 'full_page_writes', 'synchronous_commit') AND setting = 'off'`;
  const rows = problems.map((setting) => ({ setting }));
  return [...findingOf(UNREADY, rows), ...findingOf(UNSAFE, switchedOff)];
}
