import {
  type ResendableMail as Mail,
  mailSubject,
  mailToResend,
  resendableMails,
  resendMail,
} from '../../../messaging/triggers/resend-mail.ts';
import { inputArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { Delivery } from './deliveries.ts';

const ResendableMail = builder.objectRef<Mail>('ResendableMail').implement({
  description: 'A built-in mail that would be true if it were sent now.',
  fields: (t) => ({
    ...columns(t, {
      code: ['String!', 'What `resendMail` takes.'],
      name: ['String!', 'The name of its action, or of the one that has taken its place.'],
      recordId: ['ID', 'The payment, refund or invoice that it is about.'],
    }),
    recipients: t.stringList({
      nullable: true,
      description: 'Where it would go.',
      permission: 'viewEmails',
      resolve: (mail) => mail.recipients,
    }),
  }),
});

builder.queryField('resendableMails', (t) =>
  t.field({
    type: [ResendableMail],
    description: 'The built-in mails that can be sent about something now.',
    permission: 'runActions',
    args: { input: inputArg(t, mailSubject) },
    resolve: (_, { input }, ctx) => resendableMails(ctx, input),
  }),
);

builder.mutationField('resendMail', (t) =>
  t.field({
    type: [Delivery],
    description: 'Sends a built-in mail as it reads now, to the present address.',
    permission: 'runActions',
    args: { input: inputArg(t, mailToResend) },
    resolve: (_, { input }, ctx) => resendMail(ctx, input),
  }),
);
