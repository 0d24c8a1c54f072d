/** Collects what has been started, and stops it in reverse order. */
export class Teardown {
  readonly #steps: (() => unknown)[] = [];
  #done: Promise<void> | undefined;

  add(step: () => unknown): void {
    this.#steps.unshift(step);
  }

  /** Runs every step even if one fails, and only once however often it is called. */
  run(): Promise<void> {
    this.#done ??= this.#steps.reduce<Promise<void>>(
      (before, step) => before.finally(step),
      Promise.resolve(),
    );
    return this.#done;
  }
}
