// The guests' page. It shows no price, and has no link to a page that does.

import type { Context as HttpContext } from 'hono';
import { html } from 'hono/html';
import { drawCode } from '../../adapters/documents/barcode.ts';
import { outingFacts, type TicketFace } from '../../adapters/documents/ticket-face.ts';
import type { Context } from '../../domain/context/context.ts';
import type { Voucher } from '../../domain/partners/voucher.ts';
import { offersTicketType } from '../../domain/tickets/tickets.ts';
import type { Words } from '../../platform/languages/words.ts';
import { wordsOf } from '../../platform/languages/words.ts';
import { writeDeparture, writeMoment } from '../../platform/languages/write.ts';
import { card, factList, factRows, type Markup, notice, type Page, page } from './layout.ts';
import { waiverNotice } from './waiver-form.ts';

const BADGES: Partial<Record<Voucher['state'], string>> = {
  UNCONFIRMED: 'PENDING',
  CANCELLED: 'CANCELLED',
};

async function picture({ symbology, code, words, holder }: TicketFace): Promise<Markup | false> {
  if (!symbology) return false;
  const { width, height, path } = await drawCode(symbology, code);
  return html`<svg class="${symbology}" viewBox="0 0 ${width} ${height}" role="img"
    aria-label="${words.codeOf(holder)}" shape-rendering="crispEdges">
    <rect width="100%" height="100%" fill="#fff"/><path d="${path}"/></svg>`;
}

async function ticketCard(ctx: Context, face: TicketFace): Promise<Markup> {
  const { voucher, words, holder, code, details } = face;
  const { id, admittedAt } = face.participant;
  if (admittedAt) {
    const time = writeDeparture(words, admittedAt, voucher.order.timeZone);
    return card(holder, html`${notice('note', words.usedAt(time))}${factRows(details)}`);
  }
  const link = (path: string, text: string): Markup =>
    html`<a href="${voucher.url}/tickets/${id}/${path}">${text}</a>`;
  return card(
    holder,
    html`${await picture(face)}<p class="code">${code}</p>${factRows(details)}
      <p class="files">${link('pdf', words.ticketPdf)}
        ${offersTicketType(ctx, 'APPLE_WALLET_URL') && link('apple', words.addToApple)}
        ${offersTicketType(ctx, 'GOOGLE_WALLET_URL') && link('google', words.addToGoogle)}</p>`,
  );
}

function standing(words: Words<'tickets'>, { order, state, wasMoved }: Voucher, now: Date): Markup {
  const { ticketsDueAt: due, timeZone, sandbox } = order;
  const isExpected = state === 'DELAYED' && due && due > now;
  const word = html`${words.states[state]}
    ${isExpected && words.expectedBy(writeMoment(words, due, timeZone))}`;
  return html`<p><span class="badge ${BADGES[state]}">${words.badges[state]}</span></p>
    ${sandbox && notice('note', words.testTicket)}
    ${notice(state === 'READY' || state === 'DELAYED' ? 'good' : 'note', word)}
    ${wasMoved && state !== 'CANCELLED' && notice('note', words.moved)}`;
}

function footerOf(words: Words<'tickets'>, { issuer: { name, email, phone } }: Voucher): Markup {
  return html`${words.contact} ${!email && !phone && words.askSeller(name)}
    ${email && html`<a href="mailto:${email}">${email}</a>`}
    ${phone && html`<a href="tel:${phone.replace(/[^+\d]/g, '')}">${phone}</a>`}`;
}

export function voucherFrameOf(ctx: Context, voucher: Voucher): Page {
  const words = wordsOf(ctx, 'tickets');
  const { order, issuer } = voucher;
  return {
    title: `${words.voucher} ${order.code}`,
    site: issuer.name,
    language: words.language,
    footer: footerOf(words, voucher),
    logoUrl: issuer.logoUrl,
    color: issuer.color,
  };
}

/** With all of the voucher's tickets, or with one guest's. */
export async function showVoucher(
  c: HttpContext,
  ctx: Context,
  voucher: Voucher,
  faces: TicketFace[],
): Promise<Response> {
  const words = wordsOf(ctx, 'tickets');
  const { order, tickets, url } = voucher;
  const body = html`${standing(words, voucher, ctx.clock.now())}
    ${await waiverNotice({ ctx, order, url })}
    ${factList(outingFacts(words, voucher))}
    ${await Promise.all(faces.map((face) => ticketCard(ctx, face)))}
    ${faces.length < tickets.length && html`<p><a href="${url}">${words.wholeVoucher}</a></p>`}`;
  return page(c, voucherFrameOf(ctx, voucher), body);
}
