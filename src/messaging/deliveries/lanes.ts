// Keeps one slow receiver from taking every worker. Each receiver has a lane of a few places; while
// its lane is stalled, workers pass over its jobs.

const PLACES = 8;

/** With this many workers busy a lane gets one place only, so several slow ones leave room too. */
const CROWDED = 32;

/** How long a job waits for a place before its lane counts as stalled. */
const PATIENCE_MS = 250;

/** A lane that keeps moving is only busy, and its jobs wait this many times as long. */
const BUSY_ROUNDS = 8;

/** A timer this late shows that the process itself was held up, which is no lane's fault. */
const LATE_MS = 50;

interface Lane {
  inUse: number;
  waiting: (() => void)[];
  isStalled: boolean;
  /** Whether it has stalled since it was last empty. */
  isSlow: boolean;
  finished: number;
}

export class Lanes {
  readonly #lanes = new Map<string, Lane>();
  #busy = 0;

  stalled(): string[] {
    return [...this.#lanes].flatMap(([name, { isStalled }]) => (isStalled ? [name] : []));
  }

  /** Runs `work` in the lane. Returns false, without running it, if there is no place. */
  async run(name: string, work: () => Promise<void>): Promise<boolean> {
    const lane = this.#lanes.get(name) ?? {
      inUse: 0,
      waiting: [],
      isStalled: false,
      isSlow: false,
      finished: 0,
    };
    this.#lanes.set(name, lane);
    if (lane.inUse < (this.#busy < CROWDED ? PLACES : 1)) lane.inUse++;
    else if (lane.isStalled || !(await this.#turnIn(lane))) return false;
    this.#busy++;
    try {
      await work();
      return true;
    } finally {
      this.#busy--;
      lane.finished++;
      lane.isStalled = false;
      const next = lane.waiting.shift();
      if (next) next();
      else if (--lane.inUse === 0) this.#lanes.delete(name);
    }
  }

  #turnIn(lane: Lane): Promise<boolean> {
    return new Promise((resolve) => {
      const admit = (): void => {
        clearInterval(timer);
        resolve(true);
      };
      let { finished } = lane;
      let rounds = 0;
      let lookedAt = performance.now();
      const timer = setInterval(() => {
        const hasMoved = lane.finished > finished;
        const isLate = performance.now() - lookedAt > PATIENCE_MS + LATE_MS;
        finished = lane.finished;
        lookedAt = performance.now();
        if ((isLate || (hasMoved && !lane.isSlow)) && ++rounds < BUSY_ROUNDS) return;
        clearInterval(timer);
        lane.waiting.splice(lane.waiting.indexOf(admit), 1);
        lane.isStalled = true;
        lane.isSlow = true;
        resolve(false);
      }, PATIENCE_MS);
      lane.waiting.push(admit);
    });
  }
}
