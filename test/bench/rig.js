// A Postgres with fsync on, and built servers in production mode, each a process of its own.
import { execFile, execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import pg from 'pg';
import { startEmbedded } from '../../dist/platform/embedded/start-embedded.js';
import { createLog } from '../../dist/platform/log.js';

const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const TICKS_A_SECOND = Number(execFileSync('getconf', ['CLK_TCK']));

export const ADMIN = { email: 'admin@example.com', password: randomBytes(18).toString('hex') };

const SETTINGS = {
  NODE_ENV: 'production',
  PORT: '0',
  WAYPOST_PUBLIC_URL: 'https://shop.example',
  WAYPOST_TOKEN_SECRET: randomBytes(32).toString('base64url'),
  WAYPOST_ADMIN_EMAIL: ADMIN.email,
  WAYPOST_ADMIN_PASSWORD: ADMIN.password,
  WAYPOST_RATE_LIMITS: 'off',
  WAYPOST_LOG_LEVEL: 'error',
};

/** The processor time of a process and of all that it started, in milliseconds. */
function cpuOf(pid) {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
    const ticks = fields.slice(11, 15).reduce((total, it) => total + Number(it), 0);
    const children = readdirSync('/proc').filter((it) => parentOf(it) === String(pid));
    return children.reduce((total, it) => total + cpuOf(it), (ticks * 1000) / TICKS_A_SECOND);
  } catch {
    return 0;
  }
}

function parentOf(pid) {
  try {
    return readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ')[1];
  } catch {
    return undefined;
  }
}

async function startServer(env, atEnd) {
  const flags = process.env.BENCH_NODE_FLAGS?.split(' ') ?? [];
  const stdio = ['ignore', 'pipe', 'inherit'];
  const child = spawn(process.execPath, [...flags, MAIN, 'start'], { env, stdio });
  const ended = once(child, 'close');
  const stop = () => child.kill('SIGTERM') && ended;
  atEnd.push(stop);
  let output = '';
  const url = await new Promise((resolve, reject) => {
    ended.then(() => reject(new Error('The server did not start.')));
    child.stdout.on('data', (text) => {
      output = `${output}${text}`.slice(-2000);
      const [origin] = output.match(/http:\/\/127\.0\.0\.1:\d+/) ?? [];
      if (origin) resolve(origin);
    });
  });
  const status = () => readFileSync(`/proc/${child.pid}/status`, 'utf8');
  return {
    url,
    stop,
    cpu: () => cpuOf(child.pid),
    residentMegabytes: () => Math.round(status().match(/VmRSS:\s+(\d+)/)[1] / 1024),
  };
}

/** Makes a command print, as it ends, its peak resident memory in kB and its processor time in µs. */
const USAGE = `data:text/javascript,process.on('exit', () => {
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  console.error('usage', maxRSS, userCPUTime + systemCPUTime);
})`;

async function runCommand(env, args) {
  const flags = process.env.BENCH_NODE_FLAGS?.split(' ') ?? [];
  const started = performance.now();
  const { stdout, stderr } = await promisify(execFile)(
    process.execPath,
    [...flags, '--import', USAGE, MAIN, ...args],
    { env },
  );
  const [, kilobytes, microseconds] = stderr.match(/usage (\d+) (\d+)/);
  const seconds = Math.round((performance.now() - started) / 100) / 10;
  return {
    stdout,
    seconds,
    peakMb: Math.round(kilobytes / 1024),
    nodeCpuMs: Math.round(microseconds / 1000),
  };
}

async function withTeardown(work) {
  const atEnd = [];
  try {
    return await work(atEnd);
  } finally {
    for (const step of atEnd.reverse()) await step();
  }
}

function openSql(url, atEnd) {
  const pool = new pg.Pool({ connectionString: url, max: 2 }).on('error', () => {});
  atEnd.push(() => pool.end());
  return async (text, values) => (await pool.query(text, values)).rows;
}

/** Runs `work` with a new Postgres, and then stops and removes it. */
export function withPostgres(work) {
  return withTeardown(async (atEnd) => {
    const folder = mkdtempSync(join(tmpdir(), 'waypost-bench-'));
    atEnd.push(() => rmSync(folder, { recursive: true }));
    const { url, stop } = await startEmbedded(folder, createLog('silent'));
    atEnd.push(stop);
    const postmaster = readFileSync(join(folder, 'postgres/postmaster.pid'), 'utf8').split('\n')[0];
    const sql = openSql(url, atEnd);
    let count = 0;

    /** Runs `use` on a new database, which stays if it is given a name. */
    function withDatabase({ name = `bench_${++count}`, template = 'template1' }, use) {
      return withTeardown(async (afterUse) => {
        await sql(`CREATE DATABASE ${name} TEMPLATE ${template}`);
        if (name.startsWith('bench_')) afterUse.push(() => sql(`DROP DATABASE ${name} (FORCE)`));
        const databaseUrl = Object.assign(new URL(url), { pathname: name }).href;
        const env = {
          ...SETTINGS,
          DATABASE_URL: databaseUrl,
          WAYPOST_DATA_DIR: join(folder, name),
        };
        return use({
          databaseUrl,
          sql: openSql(databaseUrl, afterUse),
          postgresCpu: () => cpuOf(postmaster),
          folder,
          command: (...args) => runCommand(env, args),
          startServer: (more) => startServer({ ...env, ...more }, afterUse),
        });
      });
    }
    return work({ url, sql, withDatabase });
  });
}
