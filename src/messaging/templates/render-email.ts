import Handlebars from 'handlebars';
import { LRUCache } from 'lru-cache';
import type { Context } from '../../domain/context/context.ts';
import { publicUrlOf } from '../../domain/orders/find-orders.ts';
import type { OrderSnapshot } from '../../domain/orders/order-snapshot.ts';
import type { EmailMessage } from '../transport.ts';
import { blocksOf } from './blocks.ts';
import { mailHtml } from './mail-layout.ts';
import { wordsOf } from './words.ts';

export type EmailContent = { subject: string; html: string; text: string };

const compiled = new LRUCache<string, Handlebars.TemplateDelegate>({ max: 500 });

function render(source: string, form: 'html' | 'text', values: object): string {
  const key = `${form} ${source}`;
  const template = compiled.get(key) ?? Handlebars.compile(source, { noEscape: form === 'text' });
  compiled.set(key, template);
  return template(values);
}

export function renderEmail(
  ctx: Context,
  content: EmailContent,
  order: OrderSnapshot,
): EmailMessage {
  const { workspace } = ctx;
  const variables = {
    orderCode: order.code,
    tripName: order.tripName,
    clientFirstName: order.contact.firstName,
    workspace: workspace.name,
  };
  const blocks = Object.entries(blocksOf(wordsOf(workspace), order, publicUrlOf(ctx, order)));
  const asHtml = blocks.map(([name, { html }]) => [name, new Handlebars.SafeString(html)]);
  const asText = blocks.map(([name, { text }]) => [name, text]);
  const subject = render(content.subject, 'text', variables);
  const body = render(content.html, 'html', { ...variables, ...Object.fromEntries(asHtml) });
  return {
    from: { name: workspace.name, address: workspace.email },
    to: order.contact.email,
    subject,
    html: mailHtml(workspace, subject, body),
    text: render(content.text, 'text', { ...variables, ...Object.fromEntries(asText) }),
  };
}
