import type { Context as HttpContext } from 'hono';
import { html } from 'hono/html';
import { numberOf } from '../../domain/invoices/invoice.ts';
import type { Attachment, MadeDocument } from '../../messaging/transport.ts';
import { writeDay } from '../../platform/languages/write.ts';
import { type Markup, missingPage, PRIVATE_HEADERS } from './layout.ts';
import type { OrderVisit } from './order-frame.ts';

/** The same file that a mail would attach. Only the order's own invoices can be named. */
export async function sendDocument(
  c: HttpContext,
  visit: OrderVisit,
  kind: MadeDocument,
): Promise<Response> {
  const invoice = visit.invoices.find(({ id }) => id === c.req.param('invoiceId'));
  const make = await visit.ctx.document(kind);
  const [file] = await make({ ...visit, invoice });
  return file ? sendFile(c, file) : missingPage(c);
}

export function sendFile(c: HttpContext, file: Attachment): Response {
  return c.body(new Uint8Array(file.content), 200, {
    ...PRIVATE_HEADERS,
    'content-type': file.contentType ?? 'application/octet-stream',
    'content-disposition': `inline; filename="${file.filename}"`,
  });
}

export function invoiceItems({ invoices, orderUrl, words, money }: OrderVisit): Markup[] {
  return invoices.map((it) => {
    const kind = it.kind === 'INVOICE' ? words.invoice : words.creditNote;
    const url = `${orderUrl}/invoices/${it.id}`;
    return html`<li><span><a href="${url}">${kind} ${numberOf(it)} (PDF)</a>
      <small>${writeDay(words, it.issuedOn)} · ${money(it.total)}</small></span></li>`;
  });
}
