// An offer from the waiting list, on its order's page.

import type { Context as HttpContext } from 'hono';
import { html } from 'hono/html';
import {
  acceptOffer,
  declineOffer,
  isOpenOffer,
  needsPayment,
} from '../../domain/changes/answer-offer.ts';
import { hasCode } from '../../platform/errors.ts';
import { wordsOf } from '../../platform/languages/words.ts';
import { readForm, seeOther } from './forms.ts';
import { card, type Markup } from './layout.ts';
import type { OrderVisit } from './order-frame.ts';

export async function offerForm({ ctx, order, orderUrl }: OrderVisit): Promise<Markup | undefined> {
  if (!(await isOpenOffer(ctx, order))) return undefined;
  const words = wordsOf(ctx, 'waiting');
  const accept = needsPayment(ctx, order) ? words.acceptByPaying : words.accept;
  const form = html`<form method="post" action="${orderUrl}/offer">
    <small>${words.offerHelp}</small>
    <div class="actions"><button name="answer" value="accept">${accept}</button>
      <button name="answer" value="decline" class="second">${words.decline}</button></div></form>`;
  return card(words.offer, form);
}

/** An answer that comes twice or too late changes nothing, and the page shows how things stand. */
export async function answerOffer(c: HttpContext, visit: OrderVisit): Promise<Response> {
  const { ctx, order, orderUrl } = visit;
  const answer = (await readForm(c)).get('answer');
  if (answer === 'accept' && needsPayment(ctx, order)) return seeOther(`${orderUrl}/payments`);
  try {
    if (answer === 'accept') await acceptOffer(ctx, order.id);
    if (answer === 'decline') await declineOffer(ctx, order.id);
  } catch (error) {
    if (!hasCode(error, 'INVALID_STATUS')) throw error;
  }
  return seeOther(orderUrl);
}
