import type { Hono, Context as HttpContext } from 'hono';
import { html } from 'hono/html';
import { requireDeparture } from '../../domain/catalog/find-departures.ts';
import { textOf } from '../../domain/catalog/texts.ts';
import type { Context, Services } from '../../domain/context/context.ts';
import { leaveWaitingList } from '../../domain/waiting-list/end-entries.ts';
import { entryByToken, entryUrlOf, positionOf } from '../../domain/waiting-list/find-entries.ts';
import { facts } from '../../messaging/templates/order-facts.ts';
import type { WaitingEntry } from '../../platform/database/client.ts';
import { hasCode } from '../../platform/errors.ts';
import { wordsOf } from '../../platform/languages/words.ts';
import { writeDeparture } from '../../platform/languages/write.ts';
import { servicesFor } from '../http/trace.ts';
import { ownTargets, seeOther } from './forms.ts';
import { factList, missingPage, notice, page } from './layout.ts';
import { frameOf, visitorIn, visitorRoutes } from './visitor.ts';

async function show(c: HttpContext, ctx: Context, entry: WaitingEntry): Promise<Response> {
  const words = wordsOf(ctx, 'waiting');
  const { trip, startsAt } = await requireDeparture(ctx, entry.departureId);
  const rows = facts([
    [words.trip, textOf(ctx, trip, 'name')],
    [words.departure, writeDeparture(words, startsAt, trip.timeZone)],
    [words.places, String(entry.places)],
    [words.position, (await positionOf(ctx, entry))?.toString()],
  ]);
  const form = html`<form method="post" action="${entryUrlOf(ctx, entry)}">
    <div class="actions"><button class="second">${words.leave}</button></div></form>`;
  const body = html`${notice('note', words[entry.status])}${factList(rows)}
    ${entry.status === 'WAITING' && form}`;
  const frame = { ...frameOf(ctx), title: words.title, formTargets: ownTargets(ctx) };
  return page(c, frame, body);
}

export function waitingPageRoutes(services: Services): Hono {
  const app = visitorRoutes(services).on(['GET', 'POST'], '/:token', async (c) => {
    const entry = await entryByToken(services, c.req.param('token'));
    if (!entry) return missingPage(c);
    const ctx = await visitorIn(servicesFor(services, c), entry);
    if (c.req.method !== 'POST') return show(c, ctx, entry);
    // Where an offer came first, the page says so.
    await leaveWaitingList(ctx, entry.publicToken).catch((error) => {
      if (!hasCode(error, 'INVALID_STATUS')) throw error;
    });
    return seeOther(entryUrlOf(ctx, entry));
  });
  return app.all('*', missingPage);
}
