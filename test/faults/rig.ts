// A Postgres of its own with fsync on, and two built servers in production mode behind a wire.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import {
  createCluster,
  runningPostmaster,
  SUPERUSER,
  startPostmaster,
} from '../../src/platform/embedded/cluster.ts';
import { BASE_ENV } from '../support/constants.ts';
import { scratchFolder, startWaypost, waypost } from '../support/process.ts';
import { runSql } from '../support/sql.ts';
import { Wire } from './wire.ts';

const PASSWORD = 'only-for-this-run';

/** As `pg_ctl` stops it. After an immediate stop, the next start recovers from the log. */
export const STOPS = { fast: 'SIGINT', immediate: 'SIGQUIT' };

export async function until(what: string, isDone, seconds = 120) {
  for (const end = performance.now() + seconds * 1000; !(await isDone()); await sleep(50))
    if (performance.now() > end) throw new Error(`Gave up waiting for ${what}.`);
}

export class Rig {
  /** The two servers. One that is dead or starting is undefined. */
  servers = [undefined, undefined];
  /** What each server that ended by itself wrote last. */
  crashes = [];
  #starts = [];
  #isOver = false;
  #folder = scratchFolder();
  #cluster = join(this.#folder, 'postgres');

  static async start(env) {
    const rig = new Rig();
    await createCluster(rig.#cluster, PASSWORD);
    await rig.#startPostgres();
    rig.wire = await new Wire().start(() => runningPostmaster(rig.#cluster)?.port);
    onTestFinished(() => rig.wire.stop());
    rig.env = {
      ...BASE_ENV,
      ...env,
      NODE_ENV: 'production',
      WAYPOST_PUBLIC_URL: 'https://shop.example',
      WAYPOST_DATA_DIR: rig.#folder,
      WAYPOST_LOG_LEVEL: 'error',
      DATABASE_URL: rig.wire.through(rig.#url),
    };
    for (const slot of [0, 1]) rig.#starts[slot] = rig.#startServer(slot);
    await rig.whole();
    return rig;
  }

  get #url() {
    const { port } = runningPostmaster(this.#cluster);
    return `postgres://${SUPERUSER}:${PASSWORD}@127.0.0.1:${port}/postgres`;
  }

  sql(text: string, values = []) {
    return runSql(this.#url, text, values);
  }

  /** Runs a command, and resolves to what it prints. */
  async command(...args: string[]) {
    const { stdout, stderr } = await waypost([...args, '--json'], this.env).ended;
    if (!stdout) throw new Error(`${args[0]} failed: ${stderr}`);
    return JSON.parse(stdout);
  }

  /** A start is refused for a moment while a stopped one's children exit. */
  #startPostgres() {
    return until('Postgres', async () => {
      await startPostmaster(this.#cluster, `${this.#cluster}.log`);
      return runningPostmaster(this.#cluster)?.isReady;
    });
  }

  async restartPostgres(signal: string) {
    process.kill(runningPostmaster(this.#cluster).pid, signal);
    await until('Postgres to stop', () => !runningPostmaster(this.#cluster));
    await this.#startPostgres();
  }

  /** As a supervisor would, since a server does not start while the database is away. */
  async #startServer(slot: number) {
    let server;
    await until('a server', async () => {
      server = this.#isOver || (await startWaypost(this.env).catch(() => undefined));
      return server;
    });
    if (this.#isOver) return;
    this.servers[slot] = server;
    server.ended.then(({ stderr }) => {
      if (this.servers[slot] !== server || this.#isOver) return;
      this.crashes.push(stderr.slice(-2000));
      this.#replace(slot);
    });
  }

  #replace(slot: number) {
    this.servers[slot] = undefined;
    this.#starts[slot] = this.#startServer(slot);
  }

  /** Another takes its place. */
  async kill(slot: number) {
    await this.#starts[slot];
    this.servers[slot].child.kill('SIGKILL');
    this.#replace(slot);
  }

  whole() {
    return Promise.all(this.#starts);
  }

  /** From now on, no server is replaced or called. */
  close() {
    this.#isOver = true;
    this.servers = [];
  }
}
