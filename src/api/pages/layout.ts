// The frame of every page. `html` escapes whatever it is given, and no page runs a script.

import { createHash } from 'node:crypto';
import type { Context as HttpContext } from 'hono';
import { html, raw } from 'hono/html';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import type { Fact } from '../../messaging/templates/order-facts.ts';
import { color } from '../../platform/input.ts';
import { wordsOf } from '../../platform/languages/words.ts';
import { languagesIn } from '../http/request-context.ts';
import { traceOf } from '../http/trace.ts';
import { STYLE } from './style.ts';

export type Markup = ReturnType<typeof html>;
export type Reply = Response | Promise<Response>;

const hashOf = (style: string): string =>
  `'sha256-${createHash('sha256').update(style).digest('base64')}'`;

const STYLE_HASH = hashOf(STYLE);

const POLICY = ["frame-src 'self'", "base-uri 'none'", "frame-ancestors 'none'"].join('; ');

/** A page's address is its only key, so it must reach neither caches nor other sites. */
export const PRIVATE_HEADERS = {
  'cache-control': 'no-store',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
  'x-robots-tag': 'noindex',
};

export interface Page {
  title: string;
  site: string;
  /** Which part of the titled thing this is, for the browser's tab. */
  part?: string;
  language?: string;
  status?: ContentfulStatusCode;
  footer?: Markup;
  /** Where its forms may lead. Browsers hold every redirect after a form to this list too. */
  formTargets?: string[];
  /** A partner's. */
  logoUrl?: string;
  color?: string;
}

export function page(c: HttpContext, frame: Page, body: Markup): Reply {
  const { title, site, part, language = 'en', status = 200, footer, formTargets } = frame;
  const { logoUrl } = frame;
  // Only a stripe takes the colour, so that no choice of it makes text hard to read.
  const accent = color.safeParse(frame.color).success
    ? `header { background: #fff; color: inherit; border-top: .5rem solid ${frame.color} }`
    : '';
  const logo = logoUrl && html`<img src="${logoUrl}" alt="">`;
  const document = html`<!doctype html>
<html lang="${language}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${part && `${part} · `}${title} · ${site}</title>
<style>${raw(STYLE)}</style>${accent && html`<style>${raw(accent)}</style>`}
</head>
<body><header><p>${logo}${site}</p></header><main><h1>${title}</h1>${body}</main>
${footer && html`<footer>${footer}</footer>`}</body>
</html>`;
  const policy = [
    "default-src 'none'",
    `style-src ${accent ? `${STYLE_HASH} ${hashOf(accent)}` : STYLE_HASH}`,
    ...(logo ? ['img-src https:'] : []),
    POLICY,
    `form-action ${formTargets?.join(' ') ?? "'none'"}`,
  ].join('; ');
  return c.html(document, status, { ...PRIVATE_HEADERS, 'content-security-policy': policy });
}

/** No workspace is known here, so it speaks the browser's language. */
export function deadEnd(
  c: HttpContext,
  kind: 'missing' | 'fault' | 'busy' | 'deadLink',
  status: ContentfulStatusCode,
): Reply {
  const languages = languagesIn(c.req.header('accept-language'));
  const words = wordsOf({ languages, workspace: { language: 'en' } }, 'pages');
  const reference = kind === 'fault' ? html`<p><code>${traceOf(c).requestId}</code></p>` : '';
  const frame = { title: words[kind], site: 'Waypost', language: words.language, status };
  return page(c, frame, html`<p>${words[`${kind}Help`]}</p>${reference}`);
}

export function missingPage(c: HttpContext): Reply {
  return deadEnd(c, 'missing', 404);
}

export function faultPage(c: HttpContext, status: ContentfulStatusCode): Reply {
  return deadEnd(c, status === 429 ? 'busy' : 'fault', status);
}

export function factRows(facts: readonly Fact[], kind = ''): Markup {
  const rows = facts.map(
    ({ label, value, note, isTotal }) => html`<div class="${isTotal ? 'total' : ''}">
      <dt>${label}${note ? html`<small>${note}</small>` : ''}</dt><dd>${value}</dd></div>`,
  );
  return html`<dl class="${kind}">${rows}</dl>`;
}

export function factList(facts: readonly Fact[], kind = ''): Markup {
  return html`<section>${factRows(facts, kind)}</section>`;
}

export function card(heading: string, body: Markup): Markup {
  return html`<section><h2>${heading}</h2>${body}</section>`;
}

export function notice(tone: 'good' | 'note' | 'bad', text: string | Markup): Markup {
  return html`<p class="notice ${tone}" role="${tone === 'bad' ? 'alert' : 'status'}">${text}</p>`;
}
