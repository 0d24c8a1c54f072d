// Reads the work items that a user's code returns.

import addressparser from 'nodemailer/lib/addressparser';
import { z } from 'zod';
import type { Channel, DispatcherType, Workspace } from '../../platform/database/client.ts';
import { email, line, list, parse, text } from '../../platform/input.ts';
import { languageTag } from '../../platform/languages/reader.ts';
import {
  type AttachmentSource,
  DOCUMENT_KINDS,
  type EmailMessage,
  type Message,
} from '../message.ts';
import { addressFor } from '../render/recipients.ts';
import type { Draft } from '../render/render-message.ts';

export type RoutedDraft = Draft & { channel: Channel; via?: DispatcherType };

const mailboxes = z
  .union([z.string(), z.array(z.string())])
  .transform((given) => addressparser([given].flat().join(', '), { flatten: true }))
  .pipe(list(z.object({ name: text(200), address: email })));

const addresses = mailboxes.transform((all) => all.map(({ address }) => address));

const attachment = z
  .object({
    filename: line(),
    contentType: line().optional(),
    path: line(4000).optional(),
    href: line(2000).optional(),
    content: z.union([z.string(), z.instanceof(Uint8Array)]).optional(),
    encoding: z.enum(['base64', 'utf8']).default('utf8'),
    // These two come from a built-in message that the code passes on.
    fileId: z.string().optional(),
    document: z.enum(DOCUMENT_KINDS).optional(),
  })
  .refine(
    (it) => it.path || it.href || it.fileId || it.document || it.content !== undefined,
    'must have a path, content or href.',
  )
  .transform(({ content, encoding, ...source }) => {
    const bytes =
      typeof content === 'string'
        ? Buffer.from(content, encoding)
        : content && Buffer.from(content);
    return { ...source, base64: bytes?.toString('base64') } as AttachmentSource;
  });

const emailInput = z.object({
  from: mailboxes.optional(),
  to: addresses.refine((all) => all.length > 0, 'must name a recipient.'),
  cc: addresses.optional(),
  bcc: addresses.optional(),
  replyTo: line(300).optional(),
  subject: text(1000).overwrite((it) => it.replace(/\s+/g, ' ')),
  text: text(1_000_000).optional(),
  html: text(1_000_000).optional(),
  attachments: list(attachment).optional(),
  trackOpens: z.boolean().optional(),
  language: languageTag.optional(),
  about: z.record(z.string(), z.string()).optional(),
});

const textInput = z.object({
  to: z.union([z.string(), z.number().transform(String)]),
  text: text().min(1, 'must not be empty.'),
});

const workItem = z.object({
  type: z.enum(['EMAIL', 'SMS', 'TWILIO', 'BULKGATE', 'BUDGETSMS', 'TELEGRAM']),
  input: z.unknown(),
});

function mailDrafts(workspace: Workspace, input: unknown, at: string): RoutedDraft[] {
  const { from: [sender] = [], to, cc, bcc, ...content } = parse(emailInput, input, at);
  const from = sender ?? { name: workspace.name, address: workspace.email };
  return to.map((recipient, index) => {
    const message: EmailMessage = {
      ...content,
      from,
      to: recipient,
      ...(index === 0 && { cc, bcc }),
    };
    return { channel: 'EMAIL', recipient, message };
  });
}

export function draftsOf(workspace: Workspace, items: unknown): RoutedDraft[] {
  return parse(list(workItem, 1000), items, 'work').flatMap(
    ({ type, input }, index): RoutedDraft[] => {
      const at = `work[${index}].input`;
      if (type === 'EMAIL') return mailDrafts(workspace, input, at);
      const { to: given, text: content } = parse(textInput, input, at);
      const channel = type === 'TELEGRAM' ? type : 'SMS';
      const { address: to, problem } = addressFor(workspace, channel, given);
      const message: Message =
        channel === 'SMS' ? { to, text: content } : { to, parts: [{ type: 'PLAINTEXT', content }] };
      return [
        {
          channel,
          via: type === 'SMS' ? undefined : type,
          recipient: to,
          problem,
          message: problem ? undefined : message,
        },
      ];
    },
  );
}
