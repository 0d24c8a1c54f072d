import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** A proxy on loopback in front of Postgres, which can fail in the ways that a network does. */
export class Wire {
  /** PASSING, REFUSING or SILENT. */
  #state = 'PASSING';
  #links = new Set();
  #server;
  #trap;

  /** `target` gives Postgres's port, or nothing while it is down. */
  async start(target: () => number | undefined) {
    this.#server = createServer({ noDelay: true }, (near) => {
      const port = target();
      near.on('error', () => {});
      if (this.#state === 'REFUSING' || !port) return near.resetAndDestroy();
      const far = connect({ port, host: '127.0.0.1', noDelay: true }).on('error', () => {});
      const link = { near, far, isStranded: false };
      this.#links.add(link);
      if (this.#state === 'SILENT') link.isStranded = true;
      near.on('data', (bytes) => {
        if (!this.#trap || !bytes.includes(this.#trap.words)) return;
        link.isStranded = true;
        this.#trap.resolve();
      });
      for (const [from, to] of [
        [near, far],
        [far, near],
      ]) {
        from.on('data', (bytes) => link.isStranded || to.write(bytes));
        from.on('close', () => link.isStranded || (this.#links.delete(link) && to.destroySoon()));
      }
    });
    await once(this.#server.listen(0, '127.0.0.1'), 'listening');
    return this;
  }

  /** The same database, through this wire. */
  through(url: string) {
    return Object.assign(new URL(url), { port: this.#server.address().port }).href;
  }

  /** Breaks every connection. With `refusing`, no new one is made until `mend`. */
  cut({ refusing = false } = {}) {
    if (refusing) this.#state = 'REFUSING';
    for (const { near, far } of this.#links) for (const end of [near, far]) end.destroy();
    this.#links.clear();
  }

  /** The present connections never pass another byte, and neither end is told. New ones work. */
  strand() {
    for (const link of this.#links) link.isStranded = true;
  }

  /** Strands a connection as it sends these words, and resolves then. */
  strandAt(words: string) {
    return new Promise((resolve) => {
      this.#trap = { words, resolve };
    });
  }

  /** Strands them, and all that are made until `mend`. */
  silence() {
    this.#state = 'SILENT';
    this.strand();
  }

  mend() {
    this.#state = 'PASSING';
  }

  stop() {
    this.cut();
    return new Promise((resolve) => this.#server.close(resolve));
  }
}
