// The built server in production mode, in a process of its own, on a Postgres with fsync on.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import pg from 'pg';
import { startEmbedded } from '../../dist/platform/embedded/start-embedded.js';
import { createLog } from '../../dist/platform/log.js';

const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/** Returns a function that runs a document, and gives its first root field or throws. */
export function callerAt(url, headers = {}) {
  return async (query, variables) => {
    const response = await fetch(`${url}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify({ query, variables }),
    });
    const { data, errors } = await response.json();
    if (errors) throw new Error(errors[0].message);
    return Object.values(data)[0];
  };
}

async function startServer(env, atEnd) {
  const child = spawn(process.execPath, [MAIN, 'start'], {
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(child, 'close');
  atEnd.push(() => child.kill('SIGTERM') && ended);
  let output = '';
  const url = await new Promise((resolve, reject) => {
    ended.then(() => reject(new Error('The server did not start.')));
    child.stdout.on('data', (text) => {
      output = `${output}${text}`.slice(-2000);
      const [origin] = output.match(/http:\/\/127\.0\.0\.1:\d+(?=\/graphql)/) ?? [];
      if (origin) resolve(origin);
    });
  });
  const status = () => readFileSync(`/proc/${child.pid}/status`, 'utf8');
  return { url, residentMegabytes: () => Math.round(status().match(/VmRSS:\s+(\d+)/)[1] / 1024) };
}

/** Runs `measure` on a new database with one workspace, and then stops and removes it all. */
export async function withRig(measure) {
  const folder = mkdtempSync(join(tmpdir(), 'waypost-bench-'));
  const atEnd = [() => rmSync(folder, { recursive: true })];
  try {
    const postgres = await startEmbedded(folder, createLog('silent'));
    const pool = new pg.Pool({ connectionString: postgres.url, max: 2 });
    atEnd.push(
      () => postgres.stop(),
      () => pool.end(),
    );
    const login = { email: 'admin@example.com', password: randomBytes(18).toString('base64url') };
    const env = {
      NODE_ENV: 'production',
      PORT: '0',
      DATABASE_URL: postgres.url,
      WAYPOST_DATA_DIR: join(folder, 'data'),
      WAYPOST_PUBLIC_URL: 'https://shop.example',
      WAYPOST_TOKEN_SECRET: randomBytes(32).toString('base64url'),
      WAYPOST_ADMIN_EMAIL: login.email,
      WAYPOST_ADMIN_PASSWORD: login.password,
      WAYPOST_RATE_LIMITS: 'off',
      WAYPOST_LOG_LEVEL: 'error',
    };
    const server = await startServer(env, atEnd);
    const { token } = await callerAt(server.url)(
      'mutation ($email: String!, $password: String!) { loginWithPassword(email: $email, password: $password) { token } }',
      login,
    );
    const admin = callerAt(server.url, { authorization: `Bearer ${token}` });
    await admin(`mutation { createWorkspace(input: {
      name: "Bench", slug: "bench", currency: "EUR", timeZone: "Europe/Berlin", email: "shop@example.com"
    }) { id } }`);
    for (const { id } of await admin('{ actions { id } }'))
      await admin(
        'mutation ($id: ID!) { updateAction(id: $id, input: { active: false }) { id } }',
        { id },
      );
    const sql = async (text, values) => (await pool.query(text, values)).rows;
    return await measure({ ...server, admin, sql });
  } finally {
    for (const step of atEnd.reverse()) await step();
  }
}
