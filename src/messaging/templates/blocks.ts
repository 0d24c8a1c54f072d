// Content blocks: ready-made parts of a message, each in HTML and as plain text.
import type { OrderSnapshot } from '../../domain/orders/order-snapshot.ts';
import { buttonHtml, factsHtml, highlightHtml } from './mail-layout.ts';
import { type Fact, priceFacts, tripFacts } from './order-facts.ts';
import type { Words } from './words.ts';

export interface Block {
  html: string;
  text: string;
}

function factsText(facts: readonly Fact[]): string {
  return facts
    .map(({ label, note, value }) => `${label}${note ? ` (${note})` : ''}: ${value}`)
    .join('\n');
}

export function blocksOf(words: Words, order: OrderSnapshot, url: string): Record<string, Block> {
  const trip = tripFacts(words, order);
  const prices = priceFacts(words, order);
  return {
    orderCodeBlock: {
      html: highlightHtml(words.orderCode, order.code),
      text: `${words.orderCode}: ${order.code}`,
    },
    orderInformation: {
      html: factsHtml(trip, 'left') + factsHtml(prices, 'right'),
      text: `${factsText(trip)}\n\n${factsText(prices)}`,
    },
    linkToOverview: { html: buttonHtml(words.viewOrder, url), text: `${words.viewOrder}: ${url}` },
  };
}
