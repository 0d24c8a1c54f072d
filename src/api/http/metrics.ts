import { Hono } from 'hono';
import type { Services } from '../../domain/context/context.ts';
import { readBacklog } from '../../messaging/outbox/backlog.ts';
import { SECOND } from '../../platform/clock.ts';
import { isSameSecret } from '../../platform/crypto.ts';
import { exposition, type Family, gauge } from '../../platform/metrics.ts';
import { withinTime } from '../../platform/within-time.ts';
import { bearerIn } from './request-context.ts';

/** The other figures matter most when the database is away or has no connection to spare. */
const PATIENCE = 2 * SECOND;

async function ofDatabase(services: Services): Promise<Family[]> {
  const never = new AbortController().signal;
  const backlog = await withinTime(PATIENCE, never, () => readBacklog(services)).catch(() => {});
  const up = gauge('waypost_database_up', 'Whether it answered in time.', backlog ? 1 : 0);
  if (!backlog) return [up];
  return [
    up,
    gauge('waypost_outbox_events', 'Events that wait for their first turn.', backlog.events),
    gauge('waypost_outbox_lag_seconds', 'The age of the oldest of them.', backlog.eventLag),
    gauge('waypost_events_set_aside', 'Events that failed, and wait.', backlog.setAside),
    gauge('waypost_jobs_due', 'Jobs that are due, and wait for a worker.', backlog.jobs),
    gauge('waypost_jobs_lag_seconds', 'How long the oldest has been due.', backlog.jobLag),
    gauge('waypost_dispatchers_paused', 'Dispatchers whose account is at fault.', backlog.paused),
    gauge('waypost_deliveries_held', 'Messages that wait for them.', backlog.held),
  ];
}

/** With no token set it is open, and so does not exist in production. */
export function metricsRoutes(services: Services): Hono {
  const { WAYPOST_METRICS_TOKEN: token, production } = services.settings;
  const app = new Hono();
  if (production && !token) return app;
  return app.get('/metrics', async (c) => {
    c.header('cache-control', 'no-store');
    const given = bearerIn(c.req.header('authorization')) ?? '';
    if (token && !isSameSecret(given, token))
      return c.text('Send the metrics token.', 401, { 'www-authenticate': 'Bearer' });
    // The pool is read first, so that it does not count this request's own connection.
    const families = [...services.meters.read(), ...(await ofDatabase(services))];
    return c.body(exposition(families), 200, {
      'content-type': 'text/plain; version=0.0.4; charset=utf-8',
    });
  });
}
