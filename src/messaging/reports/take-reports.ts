// Reports that a workspace's own systems pass on: bounces, and a mail service's events.
import { domainToASCII } from 'node:url';
import { z } from 'zod';
import type { Context } from '../../domain/context/context.ts';
import { isId } from '../../platform/crypto.ts';
import { notFound } from '../../platform/errors.ts';
import { id, line, list, parse, text } from '../../platform/input.ts';
import { recordReport } from '../deliveries/record-step.ts';

const STATUSES = ['DELIVERED', 'OPENED', 'BOUNCED', 'ERROR', 'DELAYED'] as const;

/** In one request. */
export const MAX_REPORTS = 1000;

export interface Report {
  /** A mail's Message-ID, or the delivery's id with which that starts. */
  messageId: string;
  /** The addresses of the one whom it is about. None: the delivery's own recipient. */
  recipients: string[];
  status: (typeof STATUSES)[number];
  detail: string;
}

export interface Result {
  deliveryId: string | null;
  outcome: 'RECORDED' | 'UNCHANGED' | 'OTHER_RECIPIENT' | 'UNKNOWN';
}

const jsonReport = z
  .object({
    deliveryId: id.optional(),
    messageId: line(998).optional(),
    status: z.string().toUpperCase().pipe(z.enum(STATUSES)),
    recipient: line(254).optional(),
    detail: text().optional(),
  })
  .refine((it) => !it.deliveryId !== !it.messageId, 'must have either deliveryId or messageId.');

/** One report or a list. */
export function readJsonReports(json: unknown): Report[] {
  const given = Array.isArray(json)
    ? parse(list(jsonReport, MAX_REPORTS), json, 'reports')
    : [parse(jsonReport, json)];
  return given.map(({ deliveryId, messageId, status, recipient, detail }) => ({
    messageId: deliveryId ?? messageId ?? '',
    recipients: recipient ? [recipient] : [],
    status,
    detail: detail || `Reported as ${status.toLowerCase()}.`,
  }));
}

/** A mail server may change an address's case, and writes its domain in ASCII. */
const comparable = (address: string): string =>
  address.toLowerCase().replace(/(?<=@)[^@]+$/, (domain) => domainToASCII(domain));

async function takeReport(ctx: Context, report: Report): Promise<Result> {
  const { messageId, recipients, status, detail } = report;
  const deliveryId = /^<?([^@>]*)/.exec(messageId)?.[1]?.toLowerCase() ?? '';
  const delivery =
    isId(deliveryId) &&
    (await ctx.db.delivery.findUnique({
      where: { id: deliveryId, workspaceId: ctx.workspace.id },
      include: { action: true },
    }));
  if (!delivery) return { deliveryId: null, outcome: 'UNKNOWN' };
  // Copies share the mail's Message-ID, and what became of them says nothing of its recipient.
  if (recipients.length > 0 && !recipients.map(comparable).includes(comparable(delivery.recipient)))
    return { deliveryId, outcome: 'OTHER_RECIPIENT' };
  const isNews = status !== 'DELAYED' && (await recordReport(ctx, delivery, status, detail));
  return { deliveryId, outcome: isNews ? 'RECORDED' : 'UNCHANGED' };
}

/** One result for each report. Taking the same ones again changes nothing. */
export async function takeReports(ctx: Context, reports: Report[]): Promise<Result[]> {
  const results: Result[] = [];
  for (const report of reports) results.push(await takeReport(ctx, report));
  if (results.length > 0 && results.every(({ outcome }) => outcome === 'UNKNOWN'))
    throw notFound('messageId', 'delivery in this workspace');
  return results;
}
