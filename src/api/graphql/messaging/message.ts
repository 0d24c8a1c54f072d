import type {
  EmailMessage,
  SmsMessage,
  TelegramMessage as Telegram,
  WebhookMessage,
} from '../../../messaging/message.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { TelegramMessage } from './action-content.ts';

export type AnyMessage = Partial<EmailMessage & SmsMessage & Telegram & WebhookMessage>;

export const Message = builder.objectRef<AnyMessage>('Message').implement({
  description: 'A rendered message. Its channel decides which fields it has.',
  fields: (t) => ({
    ...columns(t, {
      subject: ['String', "A mail's subject."],
      html: ['String', "A mail's HTML part."],
      text: ['String', "A mail's text part, or an SMS."],
      cc: ['[String!]', "A mail's copies."],
      bcc: ['[String!]', "A mail's unseen copies."],
    }),
    body: t.exposeString('body', {
      nullable: true,
      description: "A webhook's JSON. It holds the whole order, so it takes viewPassports.",
      permission: 'viewPassports',
    }),
    senderName: t.string({
      nullable: true,
      description: "A mail's sender.",
      resolve: (it) => it.from?.name,
    }),
    senderAddress: t.string({
      nullable: true,
      description: "A mail's sender.",
      resolve: (it) => it.from?.address,
    }),
    attachments: t.stringList({
      nullable: true,
      description: "The names or types of a mail's attachments.",
      resolve: ({ attachments }) =>
        attachments?.map((it) => ('document' in it ? it.document : it.filename)),
    }),
    parts: t.expose('parts', {
      type: [TelegramMessage],
      nullable: true,
      description: 'Telegram messages.',
    }),
  }),
});
