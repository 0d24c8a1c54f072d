// Sends a built-in mail anew: written from how things stand now, and to the present address.

import { z } from 'zod';
import { mailboxOf } from '../../domain/clients/client-input.ts';
import type { Context } from '../../domain/context/context.ts';
import { periodsOf } from '../../domain/enrollments/find-enrollments.ts';
import { orderById, requireOrder } from '../../domain/orders/find-orders.ts';
import { timelineOf } from '../../domain/orders/timeline.ts';
import { amountOwed } from '../../domain/payments/find-payments.ts';
import type { Delivery, Order } from '../../platform/database/client.ts';
import { invalid, notFound, WaypostError } from '../../platform/errors.ts';
import { code, id, parse } from '../../platform/input.ts';
import type { ActionView } from '../actions/find-actions.ts';
import { type Addressing, recipientsOf } from '../render/recipients.ts';
import { type Subject, subjectOf } from '../subject.ts';
import { type Automations, automationsOf } from './automations.ts';
import { ABOUT_ORDERS, ABOUT_OTHERS, type Occasion } from './mails-that-apply.ts';
import { byHand, manually, sendNow } from './on-demand.ts';
import { byEvent, judgeFor } from './verdict.ts';

export const mailSubject = z
  .object({
    orderId: id.optional().describe('An order.'),
    quotationId: id.optional().describe('A quotation.'),
    enrollmentId: id.optional().describe('An enrollment.'),
    waitingEntryId: id.optional().describe('An entry on a waiting list.'),
  })
  .meta({ title: 'MailSubjectInput', about: 'What a mail is about. Give exactly one.' });

export const mailToResend = mailSubject
  .extend({
    code: code.describe('The built-in mail, such as ORDER_CONFIRMATION.'),
    recordId: id.optional().describe('Its payment, refund or invoice. Default: the latest.'),
  })
  .meta({ title: 'ResendMailInput', about: 'Has exactly one of the four ids of a subject.' });

export interface ResendableMail {
  code: string;
  name: string;
  recordId: string | null;
  recipients: string[];
  /** The built-in action, or the workspace's own that has taken its place. */
  action: ActionView;
  subject: Subject;
}

async function overdueOrderOf(ctx: Context, { enrollment }: Subject): Promise<Order | undefined> {
  if (enrollment?.pauseReason !== 'OVERDUE') return undefined;
  const periods = await periodsOf(ctx, enrollment.id);
  const orders = await Promise.all(periods.map((it) => it.orderId && orderById(ctx, it.orderId)));
  return orders.find((it): it is Order => !!it && amountOwed(it) > 0n);
}

/** The subject as it stands, and the occasions that it gives, each with its mail's code. */
async function occasionsFor(
  ctx: Context,
  { orderId, quotationId, enrollmentId, waitingEntryId: entryId }: z.output<typeof mailSubject>,
): Promise<[Subject, [string, Occasion[]][]]> {
  if ([orderId, quotationId, enrollmentId, entryId].filter(Boolean).length !== 1)
    throw invalid('orderId', 'or one of quotationId, enrollmentId and waitingEntryId is required.');
  const cause = byHand(ctx, { data: { quotationId, enrollmentId, entryId } });
  const known = orderId ? await requireOrder(ctx, orderId, 'orderId') : undefined;
  const found = await subjectOf(ctx, cause, known);
  if (found.order) {
    const now = { ...found, order: found.order, timeline: await timelineOf(ctx, found.order.id) };
    return [found, Object.entries(ABOUT_ORDERS).map(([mail, find]) => [mail, find(now)])];
  }
  if (quotationId && !found.quotation) throw notFound('quotationId', 'quotation');
  if (enrollmentId && !found.enrollment) throw notFound('enrollmentId', 'enrollment');
  if (entryId && !found.waitingEntry) throw notFound('waitingEntryId', 'waiting-list entry');
  const overdue = await overdueOrderOf(ctx, found);
  const subject = overdue ? await subjectOf(ctx, cause, overdue) : found;
  return [subject, Object.entries(ABOUT_OTHERS).map(([mail, find]) => [mail, find(subject)])];
}

/** Nothing where the mail is switched off, its conditions fail, or it would reach nobody. */
async function mailOn(
  ctx: Context,
  automations: Automations,
  about: Subject,
  mail: string,
  { name, data, recordId }: Occasion,
): Promise<ResendableMail[]> {
  const builtIn = automations.actions.find((it) => it.managed && it.code === mail);
  if (!builtIn) return [];
  const cause = byHand(ctx, { name, data: { ...about.cause.data, ...data } });
  const order = about.order && (await requireOrder(ctx, about.order.id));
  const subject = await subjectOf(ctx, cause, order);
  const fits = name === 'MANUAL' ? manually(builtIn) : byEvent;
  const judge = await judgeFor(ctx, automations, subject, fits);
  let [action, verdict] = [builtIn, judge(builtIn)];
  while (verdict.outcome === 'OUTRANKED') [action, verdict] = [verdict.by, judge(verdict.by)];
  if (verdict.outcome !== 'FIRES' || action.channel !== 'EMAIL') return [];
  const recipients = recipientsOf(ctx, subject, 'EMAIL', action.content as Addressing, action)
    .filter(({ problem, address }) => !problem && mailboxOf({ email: address }))
    .map(({ address }) => address);
  if (recipients.length === 0) return [];
  return [
    { code: mail, name: action.name, recordId: recordId ?? null, recipients, action, subject },
  ];
}

async function mailsAbout(
  ctx: Context,
  automations: Automations,
  wanted: z.output<typeof mailSubject>,
): Promise<ResendableMail[]> {
  const [subject, found] = await occasionsFor(ctx, wanted);
  const mails = found.flatMap(([mail, occasions]) =>
    occasions.map((it) => mailOn(ctx, automations, subject, mail, it)),
  );
  return (await Promise.all(mails)).flat();
}

export async function resendableMails(
  ctx: Context,
  input: z.input<typeof mailSubject>,
): Promise<ResendableMail[]> {
  return mailsAbout(ctx, await automationsOf(ctx), parse(mailSubject, input));
}

export async function resendMail(
  ctx: Context,
  input: z.input<typeof mailToResend>,
): Promise<Delivery[]> {
  const { code: wanted, recordId, ...about } = parse(mailToResend, input);
  const automations = await automationsOf(ctx);
  const mails = await mailsAbout(ctx, automations, about);
  if (!Object.hasOwn({ ...ABOUT_ORDERS, ...ABOUT_OTHERS }, wanted))
    throw invalid('code', 'is not that of a built-in mail that can be resent.');
  const alike = mails.filter((it) => it.code === wanted);
  if (alike.length === 0) {
    const message = `${wanted} cannot be sent now: it would be untrue, is switched off, or has no address to go to.`;
    throw new WaypostError('INVALID_STATUS', message, { field: 'code' });
  }
  const mail = alike.findLast((it) => !recordId || it.recordId === recordId);
  if (!mail) throw notFound('recordId', 'payment, refund or invoice for this mail');
  return sendNow(ctx, automations, mail.action, mail.subject);
}
