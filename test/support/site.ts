import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { expect, inject } from 'vitest';
import { createServer } from '../../src/index.ts';
import { Api } from './api.ts';
import { BASE_ENV, EPOCH } from './constants.ts';
import { newDatabase } from './database.ts';
import { sortByCause } from './mail-order.ts';
import { MailServer } from './mail-server.ts';
import { Receiver } from './receiver.ts';
import { Shop } from './shop.ts';

/** A running Waypost with a database, a mail server, a webhook receiver and a clock of its own. */
export class Site {
  #offset = Date.parse(EPOCH) - Date.now();
  #servers = [];
  #pool;
  /** How many mails have been put in order. */
  #sorted = Promise.resolve(0);
  clock = { now: () => new Date(Date.now() + this.#offset) };

  /** `env` overrides settings; `options` go to `createServer`. */
  static async start(env = {}, options = {}) {
    const site = new Site();
    site.smtp = await new MailServer().start();
    site.receiver = await new Receiver().start();
    site.databaseUrl = await newDatabase();
    site.folder = mkdtempSync(join(tmpdir(), 'waypost-site-'));
    site.env = {
      ...BASE_ENV,
      DATABASE_URL: site.databaseUrl,
      WAYPOST_DATA_DIR: site.folder,
      MAIL_URL: site.smtp.url,
      WAYPOST_OUTBOUND_ALLOW: `${site.receiver.host},127.0.0.1:${site.smtp.port}`,
      ...env,
    };
    site.#pool = new pg.Pool({ connectionString: site.databaseUrl, max: 2 }).on('error', () => {});
    site.server = await site.addServer({}, options);
    site.url = site.server.url;
    site.root = new Api(site.url, { authorization: `Bearer ${inject('rootToken')}` });
    return site;
  }

  /** Another server on the same database. */
  async addServer(env = {}, options = {}) {
    const server = await createServer({
      env: { ...this.env, ...env },
      clock: this.clock,
      ...options,
    });
    this.#servers.push(server);
    return server;
  }

  /** A new workspace. `settings` override the defaults, which are euros in Reykjavík. */
  shop(settings = {}) {
    return Shop.open(this, settings);
  }

  async sql(text: string, values: unknown[] = []) {
    return (await this.#pool.query(text, values)).rows;
  }

  /**
   * Waits until every event is processed, and every job that is due has run. The mails then stand
   * in the order of their causes.
   */
  async settle() {
    const busy = `SELECT name FROM "Event" WHERE "processedAt" IS NULL AND failures = 0
      UNION ALL SELECT task_identifier FROM graphile_worker.jobs
      WHERE run_at <= now() OR locked_at IS NOT NULL`;
    await expect.poll(() => this.sql(busy)).toEqual([]);
    this.#sorted = this.#sorted.then((from) =>
      sortByCause(this.smtp.mails, from, (text, values) => this.sql(text, values)),
    );
    await this.#sorted;
  }

  /** Moves the clock. Nothing falls due by it until `advance` is called. */
  setTime(instant: string) {
    this.#offset = Date.parse(instant) - Date.now();
  }

  /** Lets time pass, and waits for the jobs and routines that have fallen due. */
  async advance(milliseconds: number) {
    await this.settle();
    this.#offset += milliseconds;
    await this.sql(
      `SELECT graphile_worker.reschedule_jobs(
         ARRAY[id], run_at := run_at - $1 * interval '1 millisecond') FROM graphile_worker.jobs`,
      [milliseconds],
    );
    await this.sql("SELECT graphile_worker.add_job('routines')");
    await this.settle();
  }

  advanceTo(instant: string) {
    return this.advance(Date.parse(instant) - this.clock.now().getTime());
  }

  async stop() {
    await Promise.all(this.#servers.map((server) => server.stop()));
    await Promise.all([this.#pool.end(), this.smtp.stop(), this.receiver.stop()]);
    rmSync(this.folder, { recursive: true, force: true });
  }
}
