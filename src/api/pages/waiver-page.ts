// The two pages on which a waiver is signed. A reseller's guests have only the voucher's.

import type { Context as HttpContext } from 'hono';
import { html } from 'hono/html';
import type { Context } from '../../domain/context/context.ts';
import type { Voucher } from '../../domain/partners/voucher.ts';
import { wordsOf } from '../../platform/languages/words.ts';
import type { RefusedAgreement } from './agreement-form.ts';
import { ownTargets } from './forms.ts';
import { page } from './layout.ts';
import type { OrderVisit } from './order-frame.ts';
import { orderPage } from './order-frame.ts';
import { voucherFrameOf } from './voucher-page.ts';
import type { WaiverVisit } from './waiver-form.ts';
import { submitWaiver, waiverBody } from './waiver-form.ts';

export const waiverVisitOf = ({ ctx, order, orderUrl }: OrderVisit): WaiverVisit => ({
  ctx,
  order,
  url: orderUrl,
});

export async function showWaiver(
  c: HttpContext,
  visit: OrderVisit,
  refused?: RefusedAgreement,
): Promise<Response> {
  const part = wordsOf(visit, 'agreements').waiver;
  const body = await waiverBody(c, waiverVisitOf(visit), refused);
  return orderPage(c, visit, { tab: 'participants', part, status: refused ? 422 : 200 }, body);
}

export function saveWaiver(c: HttpContext, visit: OrderVisit): Promise<Response> {
  return submitWaiver(c, waiverVisitOf(visit), (refused) => showWaiver(c, visit, refused));
}

export async function answerVoucherWaiver(
  c: HttpContext,
  ctx: Context,
  voucher: Voucher,
): Promise<Response> {
  const words = wordsOf(ctx, 'agreements');
  const visit = { ctx, order: voucher.order, url: voucher.url };
  async function show(refused?: RefusedAgreement): Promise<Response> {
    const frame = {
      ...voucherFrameOf(ctx, voucher),
      part: words.waiver,
      formTargets: ownTargets(ctx),
    };
    const back = html`<p class="files"><a href="${voucher.url}">${words.backToTickets}</a></p>`;
    return page(
      c,
      { ...frame, status: refused ? 422 : 200 },
      html`${await waiverBody(c, visit, refused)}${back}`,
    );
  }
  return c.req.method === 'POST' ? submitWaiver(c, visit, show) : show();
}
