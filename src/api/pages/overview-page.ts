import { Hono } from 'hono';
import { html } from 'hono/html';
import { sellerOf } from '../../domain/catalog/brands.ts';
import { type Services, systemContext } from '../../domain/context/context.ts';
import { orderByPublicToken } from '../../domain/orders/find-orders.ts';
import { snapshotOf } from '../../domain/orders/order-snapshot.ts';
import { workspaceById } from '../../domain/workspaces/find-workspaces.ts';
import { priceFacts, tripFacts } from '../../messaging/templates/order-facts.ts';
import { wordsOf } from '../../messaging/templates/words.ts';
import { factList, missingPage, page } from './layout.ts';

export function orderPageRoutes(services: Services): Hono {
  return new Hono().get('/:token', async (c) => {
    const found = await orderByPublicToken(services, c.req.param('token'));
    if (!found) return missingPage(c);
    const ctx = systemContext(services, await workspaceById(services, found.workspaceId));
    const workspace = await sellerOf(ctx, found.brand);
    const order = await snapshotOf(ctx, found);
    const words = wordsOf(workspace);
    const title = `${words.orderCode} ${order.code}`;
    return page(
      c,
      { title, site: workspace.name, language: workspace.language },
      html`<p><span class="badge ${order.status}">${words[order.status]}</span></p>
        ${factList(tripFacts(words, order))}
        ${factList(priceFacts(words, order), 'prices')}
        <p>${words.questions} <a href="mailto:${workspace.email}">${workspace.email}</a></p>`,
    );
  });
}
