// A database that stops answering, without closing anything, would keep every request waiting. A
// time limit on statements cannot tell that from a long one, so a connection that has waited for a
// second has a new one look. It reads the sockets' byte counts, and so costs a statement nothing.
import type { Socket } from 'node:net';
import pg from 'pg';

/** Time is counted in ticks, so that a process which is itself held up blames nobody. */
const TICK_MS = 250;
const TICKS = { suspect: 4, probe: 12, betweenProbes: 8, forgotten: 240 };

/** What a connection fails with while the database is away. */
export const AWAY = 'The database does not answer';

/** A session of ours, which Postgres may keep, locks and all, after we have given it up. */
interface Session {
  pid: number;
  openedAt: number;
}

interface Watched {
  bytes: number;
  quietTicks: number;
  isEnding: boolean;
  openedAt: number;
}

type Client = pg.Client & { processID?: number | null; readyForQuery?: boolean };

const socketOf = (client: pg.Client): Socket => client.connection.stream as Socket;

/** Ends the sessions in $2. One that began later has only been given the same process id. */
const END_SESSIONS = `
  SELECT pg_terminate_backend(a.pid) FROM pg_stat_activity a
  JOIN json_to_recordset($2) AS given_up(pid int, age float8) USING (pid)
  WHERE pg_backend_pid() = $1 AND usename = current_user AND datname = current_database()
    AND backend_start < now() - age * interval '1 millisecond'`;

/** Those of $2 that are neither at work nor just done. Behind a pooler, it finds none. */
const LOST_SESSIONS = `
  SELECT wanted AS pid FROM unnest($2::int[]) AS wanted
  WHERE pg_backend_pid() = $1 AND NOT EXISTS (
    SELECT FROM pg_stat_activity WHERE pid = wanted
      AND (state NOT LIKE 'idle%' OR state_change > now() - interval '2 seconds') IS NOT FALSE)`;

class Watch {
  isAway = false;
  readonly #config: pg.ClientConfig;
  readonly #clients = new Map<Client, Watched>();
  #givenUp: Session[] = [];
  #probe: { socket(): Socket; bytes: number; ticks: number } | undefined;
  #ticksSince = { heard: 0, probed: TICKS.betweenProbes, wanted: 0 };

  constructor(config: pg.ClientConfig, forget: () => void) {
    this.#config = config;
    const timer = setInterval(() => {
      this.#tick();
      if (this.#clients.size > 0 || this.#probe || this.#ticksSince.wanted < TICKS.forgotten)
        return;
      clearInterval(timer);
      forget();
    }, TICK_MS).unref();
  }

  /** Returns whether it is worth connecting. */
  admit(client: Client): boolean {
    this.#ticksSince.wanted = 0;
    if (this.isAway) return false;
    const watched = { bytes: 0, quietTicks: 0, isEnding: false, openedAt: performance.now() };
    this.#clients.set(client, watched);
    client.once('connect', () => Object.assign(watched, { openedAt: performance.now() }));
    client.once('end', () => this.#clients.delete(client));
    return true;
  }

  expectEnd(client: Client): void {
    const watched = this.#clients.get(client);
    if (watched) watched.isEnding = true;
  }

  #tick(): void {
    const since = this.#ticksSince;
    for (const key of ['heard', 'probed', 'wanted'] as const) since[key]++;
    for (const [client, watched] of this.#clients) {
      const { bytesRead = 0, readableLength } = socketOf(client);
      const hasHeard = bytesRead !== watched.bytes;
      // With bytes unread, it is the database that waits for us.
      const isWaiting = (!client.readyForQuery || watched.isEnding) && readableLength === 0;
      watched.bytes = bytesRead;
      watched.quietTicks = isWaiting && !hasHeard ? watched.quietTicks + 1 : 0;
      if (hasHeard) since.heard = 0;
    }
    if (this.#probe) {
      const probe = this.#probe;
      const { bytesRead = 0 } = probe.socket();
      probe.ticks = bytesRead === probe.bytes ? probe.ticks + 1 : 0;
      probe.bytes = bytesRead;
      if (probe.ticks >= TICKS.probe) probe.socket().destroy();
    } else if (since.probed >= TICKS.betweenProbes || this.isAway) {
      const isDue = this.isAway || this.#givenUp.length > 0 || this.#suspects().length > 0;
      if (isDue) void this.#look();
    }
  }

  #suspects(): Client[] {
    return [...this.#clients].flatMap(([it, { quietTicks }]) =>
      quietTicks >= TICKS.suspect ? [it] : [],
    );
  }

  async #look(): Promise<void> {
    const probe: Client = new pg.Client(this.#config).on('error', () => {});
    this.#probe = { socket: () => socketOf(probe), bytes: 0, ticks: 0 };
    socketOf(probe).unref();
    // Even a refusal, such as for too many connections, is an answer.
    const outcome = await probe.connect().catch((error) => error);
    const isAnswered = !(outcome instanceof Error) || outcome instanceof pg.DatabaseError;
    if (isAnswered) this.isAway = false;
    else if (this.#ticksSince.heard >= TICKS.probe) {
      this.isAway = true;
      for (const client of this.#clients.keys()) this.#giveUp(client);
    }
    if (!(outcome instanceof Error)) await this.#dropLost(probe).catch(() => {});
    await probe.end();
    this.#probe = undefined;
    this.#ticksSince.probed = 0;
  }

  /** After a failover, new connections are served while the old ones stay silent. */
  async #dropLost(probe: Client): Promise<void> {
    const suspects = this.#suspects().filter((it) => socketOf(it).writableLength === 0);
    const pids = suspects.flatMap(({ processID }) => processID ?? []);
    const { rows } = await probe.query(LOST_SESSIONS, [probe.processID, pids]);
    for (const client of suspects) {
      const { bytes, quietTicks = 0 } = this.#clients.get(client) ?? {};
      const isStillQuiet = quietTicks >= TICKS.probe && bytes === socketOf(client).bytesRead;
      if (isStillQuiet && rows.some(({ pid }) => pid === client.processID)) this.#giveUp(client);
    }
    const now = performance.now();
    const ages = this.#givenUp.splice(0).map(({ pid, openedAt }) => ({ pid, age: now - openedAt }));
    if (ages.length > 0) await probe.query(END_SESSIONS, [probe.processID, JSON.stringify(ages)]);
  }

  #giveUp(client: Client): void {
    const { processID: pid } = client;
    // The margin is for the time that the statement which ends it takes to arrive.
    const openedAt = (this.#clients.get(client)?.openedAt ?? 0) + TICK_MS;
    if (pid) this.#givenUp.push({ pid, openedAt });
    this.#clients.delete(client);
    socketOf(client).destroy();
  }
}

/** All of a process's connections to one address share what is known of it. */
const watches = new Map<string | undefined, Watch>();

function watchOver(config: pg.ClientConfig): Watch {
  const key = config.connectionString;
  const watch = watches.get(key) ?? new Watch(config, () => watches.delete(key));
  watches.set(key, watch);
  return watch;
}

/** A connection that fails when the database falls silent, and at once while it stays so. */
export class WatchedClient extends pg.Client {
  readonly #watch: Watch;

  constructor(config: pg.ClientConfig = {}) {
    super(config);
    this.#watch = watchOver(config);
  }

  override connect(): Promise<pg.Client>;
  override connect(done: (error: Error) => void): void;
  override connect(done?: (error: Error) => void): Promise<pg.Client> | undefined {
    if (this.#watch.admit(this)) return Reflect.apply(super.connect, this, [done]);
    if (!done) return Promise.reject(new Error(AWAY));
    process.nextTick(done, new Error(AWAY));
    return undefined;
  }

  override end(done?: (error: Error) => void): Promise<void> {
    this.#watch.expectEnd(this);
    return Reflect.apply(super.end, this, [done]);
  }
}
