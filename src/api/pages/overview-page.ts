import type { Context as HttpContext } from 'hono';
import { html } from 'hono/html';
import { messagesOfGroup } from '../../domain/clients/groups.ts';
import { isVoid } from '../../domain/orders/status.ts';
import { TICKETED } from '../../domain/tickets/tickets.ts';
import { priceFacts, tripFacts } from '../../messaging/templates/order-facts.ts';
import { dayIn } from '../../platform/calendar.ts';
import { writeDay } from '../../platform/languages/write.ts';
import { allowsChanges } from './changes-page.ts';
import { awaitsChoice } from './choice-page.ts';
import { card, factList, factRows, type Markup, notice } from './layout.ts';
import { minimumNotice } from './minimum-notice.ts';
import { offerForm } from './offer-form.ts';
import { invoiceItems } from './order-documents.ts';
import { type OrderVisit, orderPage } from './order-frame.ts';
import { lacksDetails } from './participants-page.ts';
import { payable } from './payments-page.ts';
import { pickupLink } from './pickup-page.ts';
import { termsNotice } from './terms-page.ts';
import { waiverNotice } from './waiver-form.ts';
import { waiverVisitOf } from './waiver-page.ts';

const link = (url: string, text: string): Markup => html`<a href="${url}">${text}</a>`;

async function nextSteps(visit: OrderVisit): Promise<Markup> {
  const { orderUrl, words, money } = visit;
  const owed = payable(visit, true);
  const pay = html`${words.leftToPay(money(owed))}
    ${link(`${orderUrl}/payments`, words.viewPayments)}`;
  const fillIn = html`${words.detailsMissing}
    ${link(`${orderUrl}/participants`, words.viewParticipants)}`;
  return html`${owed > 0n && notice('good', pay)}
    ${awaitsChoice(visit) && notice('good', link(`${orderUrl}/changes`, words.viewChoice))}
    ${(await lacksDetails(visit)) && notice('good', fillIn)}`;
}

/** Newest first. As with the mails, cancelled and sandbox orders get none. */
async function groupMessages({ ctx, order, words }: OrderVisit): Promise<Markup | undefined> {
  const groupId = !isVoid(order) && !order.sandbox && order.groupId;
  const messages = groupId ? await messagesOfGroup(ctx, groupId) : [];
  const articles = messages.toReversed().map(
    ({ subject, body, updatedAt }) => html`<article><h3>${subject}</h3>
      <small>${writeDay(words, dayIn(order.timeZone, updatedAt))}</small>
      <p class="written">${body}</p></article>`,
  );
  return articles.length > 0 ? card(words.groupMessages, html`${articles}`) : undefined;
}

function ticketsAndChanges(visit: OrderVisit): Markup {
  const { order, orderUrl, voucherUrl, words } = visit;
  const tickets =
    voucherUrl && TICKETED.includes(order.status) && link(voucherUrl, words.viewTickets);
  return html`<p class="files">${tickets}
    ${allowsChanges(visit) && link(`${orderUrl}/changes`, words.changes)}</p>`;
}

function documents(visit: OrderVisit): Markup {
  const { order, orderUrl, words, giftCertificate } = visit;
  const item = (file: string, text: string): Markup =>
    html`<li><span>${link(`${orderUrl}/${file}`, text)}</span></li>`;
  return card(
    words.documents,
    html`<ul>${giftCertificate && !isVoid(order) && item('gift-certificate.pdf', words.giftPdf)}
      ${item('overview.pdf', words.overviewPdf)}${invoiceItems(visit)}</ul>`,
  );
}

export async function showOverview(c: HttpContext, visit: OrderVisit): Promise<Response> {
  const { order, words } = visit;
  const body = html`${(await offerForm(visit)) ?? (await nextSteps(visit))}
    ${await termsNotice(visit)}${await waiverNotice(waiverVisitOf(visit))}
    ${await minimumNotice(visit)}
    ${factList(tripFacts(words, order))}
    ${await pickupLink(visit)}
    ${ticketsAndChanges(visit)}
    ${await groupMessages(visit)}
    ${card(words.price, factRows(priceFacts(words, order), 'prices'))}
    ${documents(visit)}`;
  return orderPage(c, visit, { tab: 'overview' }, body);
}
