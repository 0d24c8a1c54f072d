// Hints between the processes on one database, over LISTEN and NOTIFY. A hint may be lost, so
// whoever listens must poll as well. They are sent after a commit and not inside it, because a
// transaction that notifies holds a database-wide lock while it flushes to disk.
import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type pg from 'pg';
import { SECOND } from '../clock.ts';
import type { Log } from '../log.ts';
import { startLoop } from '../loop.ts';
import { connect } from './connect.ts';

/** `changed`: events have been committed. `freed`: there may be room where there was none. */
export type Signal = 'changed' | 'freed';

export interface Signals {
  /** Tells every process, this one included. A burst arrives as a few signals. */
  send(signal: Signal): void;
  /** Returns the function that stops listening. */
  on(signal: Signal, listener: () => void): () => void;
  stop(): Promise<void>;
}

/** The pause after a signal grows with how many it stood for, so a rush sends few. */
const REST_MS = { perSignal: 8, most: 100 };

export function startSignals(url: string, log: Log): Signals {
  const heard = new EventEmitter().setMaxListeners(0);
  const unsent = new Set<Signal>();
  let gathered = 0;
  let client: pg.Client | undefined;

  async function listen(): Promise<pg.Client> {
    const fresh = await connect(url);
    fresh.on('end', () => {
      client = undefined;
    });
    fresh.on('notification', ({ payload = '' }) => heard.emit(payload));
    await fresh.query('LISTEN waypost');
    return fresh;
  }

  async function flush(): Promise<void> {
    client ??= await listen();
    const rest = Math.min(gathered * REST_MS.perSignal, REST_MS.most);
    gathered = 0;
    for (const signal of [...unsent]) {
      unsent.delete(signal);
      await client?.query("SELECT pg_notify('waypost', $1)", [signal]);
    }
    if (rest > 0) await sleep(rest);
  }

  const loop = startLoop({ name: 'signalling', interval: SECOND, log }, flush);
  return {
    send(signal) {
      unsent.add(signal);
      gathered++;
      loop.wake();
    },
    on(signal, listener) {
      heard.on(signal, listener);
      return () => heard.off(signal, listener);
    },
    async stop() {
      await loop.stop();
      await client?.end();
    },
  };
}
