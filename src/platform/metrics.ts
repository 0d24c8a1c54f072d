// Counts of what one process has done, in the text format that Prometheus reads.

/** Values come from our own code, never from a caller: each set of them is kept for good. */
export type Labels = Record<string, string | number>;

export interface Family {
  name: string;
  type: 'counter' | 'gauge' | 'histogram';
  help: string;
  samples: { suffix?: string; labels?: Labels; value: number }[];
}

export function gauge(name: string, help: string, value: number): Family {
  return { name, type: 'gauge', help, samples: [{ value }] };
}

/** A metric's series, each found by its label values in turn, so that counting builds no key. */
class Series<T> {
  readonly all: { labels: Labels; state: T }[] = [];
  readonly #root: Branch<T> = { branches: new Map() };
  readonly #names: string[];
  readonly #start: () => T;

  constructor(names: string[], start: () => T) {
    this.#names = names;
    this.#start = start;
  }

  at(values: (string | number)[]): T {
    let branch = this.#root;
    for (const value of values) {
      const { branches } = branch;
      if (!branches.has(value)) branches.set(value, { branches: new Map() });
      branch = branches.get(value) as Branch<T>;
    }
    if (!branch.state) {
      branch.state = this.#start();
      const labels = this.#names.map((name, index) => [name, values[index]]);
      this.all.push({ labels: Object.fromEntries(labels), state: branch.state });
    }
    return branch.state;
  }
}

interface Branch<T> {
  branches: Map<string | number, Branch<T>>;
  state?: T;
}

export interface Metric {
  /** Takes a value for each label, in the order of their names. */
  add(amount: number, ...values: (string | number)[]): void;
  read(): Family;
}

export function counter(name: string, help: string, labelNames: string[]): Metric {
  const series = new Series(labelNames, () => ({ value: 0 }));
  return {
    add(amount, ...values) {
      series.at(values).value += amount;
    },
    read() {
      const samples = series.all.map(({ labels, state }) => ({ labels, ...state }));
      return { name, type: 'counter', help, samples };
    },
  };
}

export function histogram(
  name: string,
  help: string,
  labelNames: string[],
  bounds: number[],
): Metric {
  const series = new Series(labelNames, () => ({
    sum: 0,
    buckets: [...bounds, Infinity].map((bound) => ({ bound, count: 0 })),
  }));
  return {
    add(amount, ...values) {
      const state = series.at(values);
      state.sum += amount;
      for (const bucket of state.buckets) if (amount <= bucket.bound) bucket.count++;
    },
    read() {
      const samples = series.all.flatMap(({ labels, state: { sum, buckets } }) => [
        ...buckets.map(({ bound, count }) => ({
          suffix: '_bucket',
          labels: { ...labels, le: bound === Infinity ? '+Inf' : bound },
          value: count,
        })),
        { suffix: '_sum', labels, value: sum },
        { suffix: '_count', labels, value: buckets.at(-1)?.count ?? 0 },
      ]);
      return { name, type: 'histogram', help, samples };
    },
  };
}

export function exposition(families: Family[]): string {
  const lines = families.flatMap(({ name, type, help, samples }) => [
    `# HELP ${name} ${help}`,
    `# TYPE ${name} ${type}`,
    ...samples.map(({ suffix = '', labels = {}, value }) => {
      const pairs = Object.entries(labels).map(([key, it]) => `${key}=${JSON.stringify(`${it}`)}`);
      return `${name}${suffix}${pairs.length > 0 ? `{${pairs}}` : ''} ${value}`;
    }),
  ]);
  return `${lines.join('\n')}\n`;
}
