// Where a marketing message's link leads. Mail programs POST here by themselves (RFC 8058), with no
// cookie, and must get no redirect. Link checkers GET it, so a GET changes nothing.

import type { Hono } from 'hono';
import { html } from 'hono/html';
import { clientAnywhere, recordConsent } from '../../domain/clients/marketing-consent.ts';
import type { Services } from '../../domain/context/context.ts';
import { isStamped, unsubscribeUrlOf } from '../../messaging/deliveries/report-urls.ts';
import { languageTagOf } from '../../platform/languages/reader.ts';
import { wordsOf } from '../../platform/languages/words.ts';
import { servicesFor } from '../http/trace.ts';
import { hiddenFields, ownTargets } from './forms.ts';
import { missingPage, notice, page } from './layout.ts';
import { frameOf, visitorIn, visitorRoutes } from './visitor.ts';

export function unsubscribePageRoutes(services: Services): Hono {
  const app = visitorRoutes(services).on(['GET', 'POST'], '/:id/:stamp', async (c) => {
    const { id, stamp } = c.req.param();
    const client =
      isStamped(services, 'unsubscribe', id, stamp) && (await clientAnywhere(services, id));
    if (!client) return missingPage(c);
    const language = languageTagOf(c.req.query('language') ?? '');
    const ctx = await visitorIn(servicesFor(services, c), { ...client, language });
    const isLeaving = c.req.method === 'POST';
    if (isLeaving && client.marketingConsent)
      await recordConsent(ctx, client.id, { agreed: false, source: 'UNSUBSCRIBE' });

    const { name } = ctx.workspace;
    const words = wordsOf(ctx, 'unsubscribe');
    const body =
      client.marketingConsent && !isLeaving
        ? html`<section><p>${words.question(name)}</p><p>${words.bookings}</p>
          <form method="post" action="${unsubscribeUrlOf(ctx, id, language)}">
          ${hiddenFields({ 'List-Unsubscribe': 'One-Click' })}
          <div class="actions"><button>${words.unsubscribe}</button></div></form></section>`
        : html`${notice('good', words.done(name))}<p>${words.bookings}</p>`;
    const frame = { ...frameOf(ctx), title: words.title, formTargets: ownTargets(ctx) };
    return page(c, frame, body);
  });
  return app.all('*', missingPage);
}
