import { pusherTo } from '../adapters/audit/collector.ts';
import { MIRROR_INTERVAL, mirrorEntries } from '../adapters/audit/mirror.ts';
import { pushStored } from '../adapters/audit/push-stored.ts';
import type { Services } from '../domain/context/context.ts';
import { describeError } from '../platform/errors.ts';
import { startLoop } from '../platform/loop.ts';
import type { Teardown } from './teardown.ts';

/** Keeps the audit files and the collector up with the chain. Start it before the poller. */
export function startAuditCopies(services: Services, teardown: Teardown): void {
  const { settings, log } = services;
  const stopping = new AbortController();

  /** `copy` says whether more is left. A failure that lasts is logged once, and not each round. */
  function follow(name: string, interval: number, copy: () => Promise<boolean>): void {
    let lastFailure: string | undefined;
    const loop = startLoop({ name, interval, log }, async () => {
      try {
        if (await copy()) loop.wake();
        if (lastFailure) log.info(`${name} works again`);
        lastFailure = undefined;
      } catch (error) {
        const isNews = describeError(error) !== lastFailure && !stopping.signal.aborted;
        lastFailure = describeError(error);
        if (isNews) throw error;
      }
    });
    teardown.add(loop.stop);
  }

  // Runs last, so that a server that was stopped leaves its files complete.
  teardown.add(() =>
    mirrorEntries(services).catch((error) => log.warn({ error }, 'the audit files are behind')),
  );
  follow('audit mirror', MIRROR_INTERVAL, () => mirrorEntries(services));
  const url = settings.WAYPOST_AUDIT_COLLECTOR_URL;
  if (url) {
    const format = settings.WAYPOST_AUDIT_COLLECTOR_FORMAT;
    const collector = { url, format, headers: settings.WAYPOST_AUDIT_COLLECTOR_HEADERS };
    const push = pusherTo(collector, services.clock);
    follow('audit push', settings.WAYPOST_AUDIT_FLUSH_INTERVAL_MS, () =>
      pushStored(services, push, stopping.signal),
    );
  }
  teardown.add(() => stopping.abort());
}
