import type { Catalogue } from '../../platform/languages/catalogues.ts';
import { CATALOGUES } from '../../platform/languages/catalogues.ts';
import type { Reader } from '../../platform/languages/reader.ts';
import { languageOf } from '../../platform/languages/reader.ts';
import type { EmailContent } from './content-input.ts';

export type Letter = Required<Pick<EmailContent, 'subject' | 'html' | 'text'>>;

export type MailName = keyof Catalogue['mails'];

/** A mail of the catalogue, with blocks below its words. A paragraph that is only a block stands bare. */
export function letterOf(reader: Reader, name: MailName, blocks: readonly string[] = []): Letter {
  const { subject, heading, paragraphs } = CATALOGUES[languageOf(reader)].mails[name];
  const parts = [...paragraphs, ...blocks];
  const html = parts.map((it) => (/^(\{\{[^{}]+\}\})+$/.test(it) ? it : `<p>${it}</p>`));
  return {
    subject,
    html: [`<h1 style="font-size:24px;line-height:1.25">${heading}</h1>`, ...html].join('\n'),
    text: [heading, ...parts].join('\n\n'),
  };
}

export const ORDER_BLOCKS = ['{{orderCodeBlock}}', '{{orderInformation}}', '{{linkToOverview}}'];
