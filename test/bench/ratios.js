import { median, round } from './load.js';

const WEBHOOK_WITHIN_MS = 50;

const IMPORT_WITHIN = { msAnOrder: 1.8, megabytes: 300 };

const over = (a, b) => a?.perSecond / b?.perSecond;

/** Each is worked out within one run, and must be at least `min` or at most `max`. */
export const TARGETS = {
  checkout: { min: 25, of: (it) => over(it.checkout, it.peer?.checkoutBatched) },
  detail: { min: 8, of: (it) => over(it.detail, it.peer?.detail) },
  list: { min: 0.334, of: (it) => over(it.list, it.detail) },
  floor: { min: 0.25, of: (it) => over(it.createOrder, it.postgresAlone) },
  hot: { min: 0.6, of: (it) => over(it.hot, it.createOrder) },
  drain: { min: 1, of: (it) => over(it.drain, it.createOrder) },
  latency: { max: 1, of: (it) => it.latency?.p50Ms / WEBHOOK_WITHIN_MS },
  growth: { min: 0.8, of: (it) => it.growth?.lowest },
  resources: { min: 0.5, of: (it) => it.resources?.ratio },
  search: { min: 0.5, of: (it) => it.search?.lowest },
  import: {
    max: 1,
    of: ({ import: it }) =>
      Math.max(
        (1000 * it?.first.seconds) / it?.orders / IMPORT_WITHIN.msAnOrder,
        it?.first.peakMb / IMPORT_WITHIN.megabytes,
      ),
  },
  startup: { max: 0.333, of: (it) => it.startupMs / it.peer?.startupMs },
  memory: { max: 1, of: (it) => it.memoryMb / it.peer?.memoryMb },
};

/** The median over the runs, of each ratio that they measured. */
export function ratiosOf(runs) {
  const ratios = Object.entries(TARGETS).flatMap(([name, { of }]) => {
    const values = runs.map(of).filter(Number.isFinite);
    return values.length > 0 ? [[name, round(median(values), 3)]] : [];
  });
  return Object.fromEntries(ratios);
}

export function verdictsOn(ratios) {
  const rows = Object.entries(ratios).map(([name, ratio]) => {
    const { min, max } = TARGETS[name];
    const target = min ? `at least ${min}` : `at most ${max}`;
    return [name, { ratio, target, reached: min ? ratio >= min : ratio <= max }];
  });
  return Object.fromEntries(rows);
}
