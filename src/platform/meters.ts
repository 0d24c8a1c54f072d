// What a process measures of itself. docs/monitoring.md lists the names, which are a promise.
import { performance } from 'node:perf_hooks';
import type pg from 'pg';
import { SECOND } from './clock.ts';
import { Channel, DeliveryStatus } from './database/client.ts';
import { counter, type Family, gauge, histogram, type Metric } from './metrics.ts';
import { VERSION } from './package.ts';

const SECONDS = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10];

export type Meters = Record<'requests' | 'durations' | 'errors' | 'deliveries', Metric> & {
  auditDropped: Metric;
  read(): Family[];
};

function ofPool({ totalCount, idleCount, waitingCount, options }: pg.Pool): Family[] {
  return [
    gauge('waypost_pool_in_use', 'Connections that are at work.', totalCount - idleCount),
    gauge('waypost_pool_idle', 'Connections that are open and free.', idleCount),
    gauge('waypost_pool_waiting', 'Queries that wait for a connection.', waitingCount),
    gauge('waypost_pool_size', 'The most connections that the pool opens.', options.max),
  ];
}

function ofProcess(role: string): Family[] {
  const { user, system } = process.cpuUsage();
  const { rss, heapUsed } = process.memoryUsage();
  const busy = performance.eventLoopUtilization().active / SECOND;
  const total = (...parts: Parameters<typeof gauge>): Family => ({
    ...gauge(...parts),
    type: 'counter',
  });
  const samples = [{ labels: { version: VERSION, role }, value: 1 }];
  return [
    { name: 'waypost_info', type: 'gauge', help: 'What this process is.', samples },
    total('process_cpu_seconds_total', 'Processor time.', (user + system) / 1e6),
    total('nodejs_eventloop_active_seconds_total', 'Time that the main thread was busy.', busy),
    gauge('process_resident_memory_bytes', 'Resident memory.', rss),
    gauge('nodejs_heap_size_used_bytes', 'The heap in use.', heapUsed),
    gauge('process_start_time_seconds', 'When it started.', performance.timeOrigin / SECOND),
  ];
}

export function createMeters(pool: pg.Pool, role: string): Meters {
  const place = ['route', 'operation'];
  const counted = {
    requests: counter('waypost_requests_total', 'Requests that ended.', [...place, 'status']),
    durations: histogram('waypost_request_duration_seconds', 'How long they took.', place, SECONDS),
    auditDropped: counter('waypost_audit_dropped_total', 'Entries that a collector refused.', []),
    errors: counter('waypost_request_errors_total', 'Requests with an error.', ['code']),
    deliveries: counter('waypost_deliveries_total', 'Attempts and reports.', [
      'channel',
      'outcome',
    ]),
  };
  // An alert sees a rise only in a series that was there before.
  counted.auditDropped.add(0);
  for (const code of ['INTERNAL_ERROR', 'UNAVAILABLE']) counted.errors.add(0, code);
  for (const channel of Object.values(Channel))
    for (const status of Object.values(DeliveryStatus)) counted.deliveries.add(0, channel, status);
  return {
    ...counted,
    read: () => [
      ...Object.values(counted).map((it) => it.read()),
      ...ofPool(pool),
      ...ofProcess(role),
    ],
  };
}
