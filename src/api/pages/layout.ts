// The frame of every page. `html` escapes whatever it is given, and no page runs a script.
import { createHash } from 'node:crypto';
import type { Context as HttpContext } from 'hono';
import { html, raw } from 'hono/html';
import type { Fact } from '../../messaging/templates/order-facts.ts';

export type Markup = ReturnType<typeof html>;

const STYLE = `
* { box-sizing: border-box }
body { margin: 0; background: #f3f5f4; color: #1d2b2a; overflow-wrap: anywhere;
  font: 1rem/1.5 -apple-system, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif }
header { background: #0b5d56; color: #fff; font-size: 1.25rem; font-weight: 700 }
header p, main { max-width: 44rem; margin: 0 auto; padding: 1rem }
h1 { margin: .5rem 0; font-size: 1.6rem; line-height: 1.25 }
a { color: #0b5d56 }
section { margin: 1rem 0; padding: .5rem 1.25rem; background: #fff; border-radius: .75rem }
dl { margin: 0 }
dl div { display: flex; gap: 1rem; padding: .65rem 0 }
dl div + div { border-top: 1px solid #e2e8e6 }
dt { flex: 0 0 34%; color: #5b6b69 }
dd { margin: 0 }
.prices dt { flex: 1; color: inherit }
.prices dd { white-space: nowrap }
.total { font-size: 1.15rem; font-weight: 700 }
small { display: block; color: #5b6b69; font-size: .875rem }
.badge { padding: .2rem .7rem; border-radius: 1rem; background: #d8ece8; font-weight: 600 }
.CANCELLED, .REJECTED { background: #fbe0dc }
.PENDING, .DRAFT { background: #fdeec8 }
iframe { width: 100%; height: 64rem; border: 0 }
pre { white-space: pre-wrap }
`;

const POLICY = [
  "default-src 'none'",
  `style-src 'sha256-${createHash('sha256').update(STYLE).digest('base64')}'`,
  "frame-src 'self'",
  "base-uri 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** A page's address is its only key, so it must reach neither caches nor other sites. */
export const PRIVATE_HEADERS = {
  'cache-control': 'no-store',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
  'x-robots-tag': 'noindex',
};

interface Page {
  title: string;
  site: string;
  language?: string;
  status?: 200 | 404;
}

export function page(
  c: HttpContext,
  { title, site, language = 'en', status = 200 }: Page,
  body: Markup,
): Response | Promise<Response> {
  const document = html`<!doctype html>
<html lang="${language}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · ${site}</title>
<style>${raw(STYLE)}</style>
</head>
<body><header><p>${site}</p></header><main><h1>${title}</h1>${body}</main></body>
</html>`;
  return c.html(document, status, { ...PRIVATE_HEADERS, 'content-security-policy': POLICY });
}

export function missingPage(c: HttpContext): Response | Promise<Response> {
  const body = html`<p>Check that the address is complete.</p>`;
  return page(c, { title: 'Nothing is here', site: 'Waypost', status: 404 }, body);
}

export function factList(facts: readonly Fact[], kind = ''): Markup {
  const rows = facts.map(
    ({ label, value, note, isTotal }) => html`<div class="${isTotal ? 'total' : ''}">
      <dt>${label}${note ? html`<small>${note}</small>` : ''}</dt><dd>${value}</dd></div>`,
  );
  return html`<section><dl class="${kind}">${rows}</dl></section>`;
}
