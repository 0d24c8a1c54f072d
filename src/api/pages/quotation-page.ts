import type { Hono, Context as HttpContext } from 'hono';
import { html } from 'hono/html';
import { departureById } from '../../domain/catalog/find-departures.ts';
import { paxTypeNames } from '../../domain/catalog/pax-type-names.ts';
import { textOf } from '../../domain/catalog/texts.ts';
import type { Context, Services } from '../../domain/context/context.ts';
import { publicUrlOf, requireOrder } from '../../domain/orders/find-orders.ts';
import type { Selection } from '../../domain/pricing/selection.ts';
import { acceptQuotation } from '../../domain/quotations/accept-quotation.ts';
import {
  quotationByPublicToken,
  quotationUrlOf,
  rejectQuotation,
  requireQuotation,
} from '../../domain/quotations/quotations.ts';
import { translatedQuotation } from '../../messaging/guest-view.ts';
import { type Fact, facts } from '../../messaging/templates/order-facts.ts';
import { quotationFacts } from '../../messaging/templates/related-facts.ts';
import { sha256 } from '../../platform/crypto.ts';
import type { Quotation } from '../../platform/database/client.ts';
import { hasCode } from '../../platform/errors.ts';
import { wordsOf } from '../../platform/languages/words.ts';
import { writeDeparture, writeList, writeMoney } from '../../platform/languages/write.ts';
import { servicesFor } from '../http/trace.ts';
import { hiddenFields, ownTargets, readForm, seeOther } from './forms.ts';
import { card, factList, type Markup, missingPage, notice, page } from './layout.ts';
import { frameOf, visitorIn, visitorRoutes } from './visitor.ts';

/** The form carries these back, so that an answer counts only for the proposal that was read. */
function termsOf({ price, currency, title, selection, note }: Quotation): Record<string, string> {
  return { price: `${price} ${currency}`, terms: sha256(JSON.stringify([title, selection, note])) };
}

function isOpen({ clock }: Context, { status, expiresAt }: Quotation): boolean {
  return status === 'PROPOSED' && (!expiresAt || expiresAt > clock.now());
}

async function selectionFacts(ctx: Context, quotation: Quotation): Promise<Fact[]> {
  if (!quotation.selection) return [];
  const words = wordsOf(ctx, 'pages');
  const { departureId, pax, items } = quotation.selection as Selection;
  const departure = departureId ? await departureById(ctx, departureId) : null;
  if (!departure) return [];
  const { trip } = departure;
  const typeName = await paxTypeNames(ctx);
  const travellers = pax
    .filter(({ count }) => count > 0)
    .map(({ type, count }) => `${count} × ${typeName(type)}`);
  const products = trip.products.filter(({ id }) => items.some((it) => it.productId === id));
  return facts([
    [words.departure, writeDeparture(words, departure.startsAt, trip.timeZone)],
    [words.travellers, writeList(words, travellers)],
    [
      words.included,
      writeList(
        words,
        products.map((it) => textOf(ctx, it, 'name')),
      ),
    ],
  ]);
}

async function standing(ctx: Context, quotation: Quotation): Promise<Markup | undefined> {
  const words = wordsOf(ctx, 'pages');
  if (quotation.orderId) {
    const url = publicUrlOf(ctx, await requireOrder(ctx, quotation.orderId));
    return notice('good', html`${words.quotationAccepted} <a href="${url}">${words.viewOrder}</a>`);
  }
  if (quotation.status === 'REJECTED') return notice('note', words.quotationDeclined);
  if (quotation.status !== 'PROPOSED') return notice('note', words.quotationWaiting);
  return isOpen(ctx, quotation) ? undefined : notice('note', words.quotationExpired);
}

function answerForm(ctx: Context, quotation: Quotation): Markup {
  const words = wordsOf(ctx, 'pages');
  const price = writeMoney(words, quotation.price ?? 0n, quotation.currency);
  return html`<form method="post" action="${quotationUrlOf(ctx, quotation)}">
    ${hiddenFields(termsOf(quotation))}<small>${words.acceptHelp}</small>
    <div class="actions"><button name="answer" value="accept">${words.accept(price)}</button>
      <button name="answer" value="decline" class="second">${words.decline}</button></div></form>`;
}

async function show(
  c: HttpContext,
  ctx: Context,
  quotation: Quotation,
  problem?: 'quotationChanged' | 'quotationSoldOut' | 'quotationFailed',
): Promise<Response> {
  const words = wordsOf(ctx, 'pages');
  const canAnswer = isOpen(ctx, quotation);
  const offer = quotationFacts(
    words,
    await translatedQuotation(ctx, quotation),
    ctx.workspace.timeZone,
  )
    .filter(({ label }) => label !== words.quotation && label !== words.status)
    .map((fact): Fact => ({ ...fact, isTotal: fact.label === words.price }));
  offer.splice(1, 0, ...(await selectionFacts(ctx, quotation)));
  const { request } = quotation;
  const body = html`${problem && canAnswer && notice('bad', words[problem])}
    ${await standing(ctx, quotation)}
    ${offer.length > 0 && factList(offer)}
    ${canAnswer && answerForm(ctx, quotation)}
    ${request && card(words.yourRequest, html`<p class="written">${request}</p>`)}`;
  const title = `${words.quotation} ${quotation.code}`;
  const frame = { ...frameOf(ctx), title, formTargets: ownTargets(ctx) };
  return page(c, { ...frame, status: problem ? 409 : 200 }, body);
}

async function answer(c: HttpContext, ctx: Context, quotation: Quotation): Promise<Response> {
  const form = await readForm(c);
  const choice = form.get('answer');
  const isAsSeen = Object.entries(termsOf(quotation)).every(([key, it]) => form.get(key) === it);
  if (!isAsSeen) return show(c, ctx, quotation, 'quotationChanged');
  try {
    if (choice === 'accept')
      return seeOther(publicUrlOf(ctx, await acceptQuotation(ctx, quotation.id, quotation)));
    if (choice === 'decline' && isOpen(ctx, quotation)) await rejectQuotation(ctx, quotation.id);
    return seeOther(quotationUrlOf(ctx, quotation));
  } catch (error) {
    const current = await requireQuotation(ctx, quotation.id);
    if (hasCode(error, 'INVALID_STATUS')) return show(c, ctx, current, 'quotationChanged');
    if (hasCode(error, 'SOLD_OUT', 'SEAT_TAKEN', 'BOOKING_CLOSED'))
      return show(c, ctx, current, 'quotationSoldOut');
    if (!hasCode(error, 'INVALID_INPUT', 'NOT_FOUND')) throw error;
    ctx.log.warn({ quotation: quotation.code, error }, 'quotation not bookable');
    return show(c, ctx, current, 'quotationFailed');
  }
}

export function quotationPageRoutes(services: Services): Hono {
  const app = visitorRoutes(services).on(['GET', 'POST'], '/:token', async (c) => {
    const quotation = await quotationByPublicToken(services, c.req.param('token'));
    if (!quotation) return missingPage(c);
    const ctx = await visitorIn(servicesFor(services, c), quotation);
    return c.req.method === 'POST' ? answer(c, ctx, quotation) : show(c, ctx, quotation);
  });
  return app.all('*', missingPage);
}
