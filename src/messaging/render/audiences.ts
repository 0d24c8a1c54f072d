// Who is meant by each type of recipient.
import type { Context } from '../../domain/context/context.ts';
import type { Action } from '../../platform/database/client.ts';
import { RECEIPT_GROUP, REMINDER_GROUP } from '../actions/built-in/managed-action.ts';
import { buyerOf, type Subject } from '../subject.ts';

interface Search {
  ctx: Context;
  subject: Subject;
  action: Action;
  isSms: boolean;
}

/** An empty list means that nobody need be told. An entry that is missing is a fault to report. */
type Finder = (search: Search) => (string | null | undefined)[];

function topicOf({
  subject: { invoice, cause },
  action,
}: Search): 'invoices' | 'paymentReceipts' | 'orderConfirmations' | undefined {
  if (action.marketing) return undefined;
  if (invoice) return 'invoices';
  const isAboutPayment =
    cause.name.startsWith('PAYMENT_') ||
    [RECEIPT_GROUP, REMINDER_GROUP].includes(action.priorityGroup ?? '');
  if (isAboutPayment) return 'paymentReceipts';
  return cause.name.startsWith('ORDER_') ? 'orderConfirmations' : undefined;
}

/** A corporate client's mail goes to the contacts who want its kind, if there are any. */
const client: Finder = (search) => {
  const { contacts, account } = search.subject;
  const contact = buyerOf(search.subject);
  if (search.isSms) return [contact?.phone];
  if (account) return [account.user.email];
  const topic = topicOf(search);
  const wanting = contacts.filter((it) => topic && it[topic]).map(({ email }) => email);
  return wanting.length > 0 ? wanting : [contact?.email];
};

export const AUDIENCES = {
  ORDER_CLIENT: client,
  GROUP_CONTACT: (search) => {
    const { contactPhone, contactEmail } = search.subject.group ?? {};
    const own = search.isSms ? contactPhone : contactEmail;
    return own ? [own] : client(search);
  },
  WORKSPACE_ADMIN: ({ ctx }) => [ctx.workspace.email],
  CUSTOM_EMAIL: () => [],
  SUPPORT: ({ ctx }) => [ctx.settings.ERROR_REPORT_RECIPIENT].filter(Boolean),
  PARTICIPANTS: ({ subject: { order } }) => [
    order?.contact.email,
    ...(order?.participants.flatMap(({ email }) => email ?? []) ?? []),
  ],
  ACCOUNT: ({ subject }) => [subject.account?.user.email].filter(Boolean),
  SUPPLIER: ({ subject }) => [subject.supplierReport?.supplier.email].filter(Boolean),
  DELIVERY_PROVIDERS: ({ subject }) => subject.forwardings.flatMap(({ to }) => to),
} satisfies Record<string, Finder>;
