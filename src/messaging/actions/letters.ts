import type { EmailContent } from './content-input.ts';

export type Letter = Required<Pick<EmailContent, 'subject' | 'html' | 'text'>>;

/** A mail from a heading and paragraphs. A paragraph that is only a block stands bare. */
export function letter(subject: string, heading: string, ...paragraphs: string[]): Letter {
  const html = paragraphs.map((it) => (/^(\{\{[^{}]+\}\})+$/.test(it) ? it : `<p>${it}</p>`));
  return {
    subject,
    html: [`<h1 style="font-size:24px;line-height:1.25">${heading}</h1>`, ...html].join('\n'),
    text: [heading, ...paragraphs].join('\n\n'),
  };
}

export const ORDER_BLOCKS = ['{{orderCodeBlock}}', '{{orderInformation}}', '{{linkToOverview}}'];
