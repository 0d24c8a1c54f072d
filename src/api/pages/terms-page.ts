// The terms that an order keeps, or the form to accept them.

import type { Context as HttpContext } from 'hono';
import { html } from 'hono/html';
import { wordingOf } from '../../domain/catalog/agreements.ts';
import { acceptTerms, termsToAccept } from '../../domain/orders/accept-terms.ts';
import { facts } from '../../messaging/templates/order-facts.ts';
import { wordsOf } from '../../platform/languages/words.ts';
import { writeMoment } from '../../platform/languages/write.ts';
import type { RefusedAgreement } from './agreement-form.ts';
import { submitAgreement, wordingCard } from './agreement-form.ts';
import { field, hiddenFields, seeOther } from './forms.ts';
import type { Markup } from './layout.ts';
import { factList, notice } from './layout.ts';
import type { OrderVisit } from './order-frame.ts';
import { orderPage } from './order-frame.ts';

/** For the overview: a word on terms that wait, or a link to those that were accepted. */
export async function termsNotice({ ctx, order, orderUrl }: OrderVisit): Promise<Markup | null> {
  const words = wordsOf(ctx, 'agreements');
  const url = `${orderUrl}/terms`;
  if (order.termsVersion) return html`<p class="files"><a href="${url}">${words.terms}</a></p>`;
  const open = await termsToAccept(ctx, order);
  return open && notice('note', html`${words.termsOpen} <a href="${url}">${words.readTerms}</a>`);
}

async function termsOrForm(visit: OrderVisit, refused?: RefusedAgreement): Promise<Markup> {
  const { ctx, order, orderUrl } = visit;
  const words = wordsOf(ctx, 'agreements');
  if (order.termsVersion && order.termsAcceptedAt) {
    const record = facts([
      [words.acceptedBy, order.termsAcceptedBy],
      [words.acceptedAt, writeMoment(visit.words, order.termsAcceptedAt, order.timeZone)],
    ]);
    return html`${factList(record)}${wordingCard(words.terms, await wordingOf(ctx, order.termsVersion))}`;
  }
  const terms = await termsToAccept(ctx, order);
  if (!terms) return html`<p>${words.noTerms}</p>`;
  const name = field({
    name: 'name',
    label: words.yourName,
    autocomplete: 'name',
    value: refused?.typed.get('name') ?? `${order.contact.firstName} ${order.contact.lastName}`,
    error: refused?.field === 'name' ? words.badName : undefined,
  });
  return html`${wordingCard(words.terms, terms.text)}
    <form method="post" action="${orderUrl}/terms" novalidate>${hiddenFields({ version: terms.version })}
      ${name}<div class="actions"><button>${words.accept}</button></div></form>`;
}

export async function showTerms(
  c: HttpContext,
  visit: OrderVisit,
  refused?: RefusedAgreement,
): Promise<Response> {
  const words = wordsOf(visit, 'agreements');
  const body = html`${refused && notice('bad', words[refused.reason])}${await termsOrForm(visit, refused)}`;
  return orderPage(
    c,
    visit,
    { tab: 'overview', part: words.terms, status: refused ? 422 : 200 },
    body,
  );
}

export async function saveTerms(c: HttpContext, visit: OrderVisit): Promise<Response> {
  const refused = await submitAgreement(c, (value) =>
    acceptTerms(visit.ctx, {
      orderId: visit.order.id,
      version: value('version'),
      name: value('name'),
    }),
  );
  return refused ? showTerms(c, visit, refused) : seeOther(`${visit.orderUrl}/terms`);
}
