// Serves the console's built files. It has no door of its own: it speaks GraphQL like any client.
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { Hono, type Context as HttpContext } from 'hono';
import { html } from 'hono/html';
import type { Services } from '../../domain/context/context.ts';
import { PACKAGE_FOLDER } from '../../platform/package.ts';

const FOLDER = join(PACKAGE_FOLDER, 'dist/console');

const TYPES: Record<string, string> = {
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

const ENCODINGS = [
  ['br', '.br'],
  ['gzip', '.gz'],
] as const;

/** The ticket scanner is WebAssembly, and components set their sizes in style attributes. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "connect-src 'self'",
  "base-uri 'self'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** A file's name holds the hash of its content, so it can be cached for good. */
async function sendAsset(c: HttpContext): Promise<Response> {
  const name = c.req.param('name') ?? '';
  const type = TYPES[extname(name)];
  if (!type || !/^[\w-][\w.-]{0,100}$/.test(name)) return c.notFound();
  const accepted = c.req.header('accept-encoding')?.split(/\s*,\s*/) ?? [];
  const [encoding, suffix = ''] = ENCODINGS.find(([it]) => accepted.includes(it)) ?? [];
  const bytes = await readFile(join(FOLDER, 'assets', name + suffix)).catch((error) => {
    if (error.code !== 'ENOENT') throw error;
  });
  if (!bytes) return c.notFound();
  return c.body(new Uint8Array(bytes), 200, {
    'content-type': type,
    'cache-control': 'public, max-age=31536000, immutable',
    'x-content-type-options': 'nosniff',
    vary: 'accept-encoding',
    ...(encoding && { 'content-encoding': encoding }),
  });
}

export function consoleRoutes(services: Services): Hono {
  async function sendPage(c: HttpContext): Promise<Response> {
    // A proxy may serve Waypost below a path.
    const base = html`<base href="${new URL(`${services.publicUrl}/console/`).pathname}">`;
    const page = await readFile(join(FOLDER, 'index.html'), 'utf8');
    return c.html(
      page.replace(/<base .*?>/, () => String(base)),
      200,
      {
        'content-security-policy': POLICY,
        'cache-control': 'no-cache',
        'referrer-policy': 'same-origin',
        'x-content-type-options': 'nosniff',
        'x-robots-tag': 'noindex',
      },
    );
  }
  return new Hono().get('/assets/:name', sendAsset).get('*', sendPage);
}
