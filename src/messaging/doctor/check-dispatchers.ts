import { type Finding, findingOf, runChecks } from '../../domain/consistency/check.ts';
import { type Services, systemContext } from '../../domain/context/context.ts';
import { SECOND } from '../../platform/clock.ts';
import type { DispatcherType } from '../../platform/database/client.ts';
import { describeError } from '../../platform/errors.ts';
import { withinTime } from '../../platform/within-time.ts';
import { serverConfigs, withoutCredentials } from '../dispatchers/configs.ts';
import { configOf, dispatchersOf } from '../dispatchers/dispatchers.ts';
import type { Adapters } from '../transport.ts';
import { PAUSE_CHECKS } from './paused-dispatchers.ts';
import { unreadableCredentials } from './unreadable-credentials.ts';

const TIME_LIMIT = 15 * SECOND;

const UNREADABLE = {
  check: 'credentials',
  problem: 'Stored credentials cannot be read with this secret.',
  advice: 'Use the WAYPOST_TOKEN_SECRET that they were stored under, or set them again.',
};

const UNREACHABLE = {
  check: 'dispatchers',
  problem: 'A dispatcher cannot be reached, or refuses its login.',
  advice: 'Correct its configuration. Its messages wait meanwhile.',
};

type Row = Finding['rows'][number];

/** Logs in to each that is switched on, and sends nothing. */
export async function checkDispatchers(services: Services, adapters: Adapters): Promise<Finding[]> {
  const unreadable = await unreadableCredentials(services);
  const unreachable: Row[] = [];

  async function verify(type: DispatcherType, config: object, row: Row): Promise<void> {
    await withinTime(TIME_LIMIT, new AbortController().signal, async (signal) =>
      (await adapters.transport(type, config)).verify(signal),
    ).catch((error) =>
      unreachable.push({ ...row, type, error: withoutCredentials(describeError(error), config) }),
    );
  }

  for (const [type, config] of serverConfigs(services.settings))
    await verify(type, config, { dispatcher: "the server's own" });

  for (const workspace of await services.db.workspace.findMany({ orderBy: { slug: 'asc' } })) {
    const ctx = systemContext(services, workspace);
    const enabled = (await dispatchersOf(ctx)).filter((it) => it.enabled);
    await Promise.all(
      enabled.map((dispatcher) => {
        const row = { workspace: workspace.slug, dispatcher: dispatcher.name };
        const config = configOf(ctx, dispatcher);
        return config && verify(dispatcher.type, config, row);
      }),
    );
  }
  return [
    ...findingOf(UNREADABLE, unreadable),
    ...findingOf(UNREACHABLE, unreachable),
    ...(await runChecks(services, PAUSE_CHECKS)),
  ];
}
