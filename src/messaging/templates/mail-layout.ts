// The look of a mail. Tables and inline styles, since mail programs keep little else.

import Handlebars from 'handlebars';
import type { Workspace } from '../../platform/database/client.ts';
import type { Words } from '../../platform/languages/words.ts';
import type { Fact } from './order-facts.ts';

const safe = Handlebars.escapeExpression;

const INK = '#1d2b2a';
const MUTED = '#5b6b69';
const ACCENT = '#0b5d56';
const RULE = '1px solid #e2e8e6';
const FONT = "-apple-system,'Segoe UI',Roboto,Helvetica,Arial,sans-serif";
const TABLE = 'role="presentation" width="100%" cellpadding="0" cellspacing="0"';

export function factsHtml(facts: readonly Fact[], valueAlign: 'left' | 'right'): string {
  const isPrices = valueAlign === 'right';
  const rows = facts.map(({ label, value, note, isTotal }) => {
    const cell = `padding:10px 0;border-top:${RULE};vertical-align:top;`;
    const weight = isTotal ? 'font-weight:700;font-size:18px;' : '';
    // Our own labels stay whole, but a product's name may break rather than widen the mail.
    const wrap = note === undefined ? 'overflow-wrap:normal;' : '';
    const labelStyle = wrap + (isPrices ? weight : `color:${MUTED};width:34%;`);
    const valueStyle = isPrices ? `${weight}white-space:nowrap;` : '';
    const small = note
      ? `<br><span style="color:${MUTED};font-size:14px">${safe(note)}</span>`
      : '';
    return `<tr><td style="${cell}${labelStyle}">${safe(label)}${small}</td>
<td align="${valueAlign}" style="${cell}${valueStyle}padding-left:12px">${safe(value)}</td></tr>`;
  });
  return `<table ${TABLE} style="margin:0 0 20px">${rows.join('\n')}</table>`;
}

export function highlightHtml(label: string, value: string): string {
  return `<div style="margin:0 0 20px;padding:16px;background:#eaf4f2;border-radius:8px;text-align:center">
<div style="color:${MUTED};font-size:14px">${safe(label)}</div>
<div style="color:${ACCENT};font-size:24px;font-weight:700;letter-spacing:1px">${safe(value)}</div>
</div>`;
}

export function buttonHtml(label: string, url: string): string {
  const style = `display:inline-block;padding:12px 24px;background:${ACCENT};color:#fff;border-radius:8px;font-weight:600;text-decoration:none`;
  return `<p style="margin:0 0 20px"><a href="${safe(url)}" style="${style}">${safe(label)}</a></p>`;
}

export function paragraphsHtml(text: string): string {
  const paragraphs = text.split(/\n\s*\n/).filter((it) => it.trim());
  return paragraphs.map((it) => `<p>${safe(it).replaceAll('\n', '<br>')}</p>`).join('\n');
}

/** Small print that stands below a whole mail, and ends in a link. */
export function footnoteHtml(text: string, label: string, url: string): string {
  const style = `margin:0;padding:0 16px 24px;text-align:center;font:14px/1.5 ${FONT};color:${MUTED}`;
  return `<p style="${style}">${safe(text)} <a href="${safe(url)}" style="color:${ACCENT}">${safe(label)}</a></p>`;
}

export function mailHtml(
  { workspace, words }: { workspace: Workspace; words: Words },
  subject: string,
  body: string,
): string {
  const email = safe(workspace.email);
  return `<!doctype html>
<html lang="${words.language}"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width,initial-scale=1">
<title>${safe(subject)}</title>
<style>img{max-width:100%;height:auto}h1,h2,h3{line-height:1.25}h1{font-size:24px}h2{font-size:20px}</style></head>
<body style="margin:0;background:#f3f5f4">
<table ${TABLE}><tr><td align="center" style="padding:24px 8px">
<table ${TABLE} style="max-width:600px;font:16px/1.5 ${FONT};color:${INK};overflow-wrap:anywhere">
<tr><td style="padding:20px;background:${ACCENT};color:#fff;font-size:20px;font-weight:700;border-radius:12px 12px 0 0">${safe(workspace.name)}</td></tr>
<tr><td style="padding:12px 20px;background:#fff;border-radius:0 0 12px 12px">${body}</td></tr>
<tr><td align="center" style="padding:16px;color:${MUTED};font-size:14px">${words.questions}
<a href="mailto:${email}" style="color:${ACCENT}">${email}</a></td></tr>
</table></td></tr></table></body></html>`;
}
