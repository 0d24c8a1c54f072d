// What SMS providers report, under their own ids.
import { type Services, systemContext } from '../../domain/context/context.ts';
import { SECOND } from '../../platform/clock.ts';
import { isId } from '../../platform/crypto.ts';
import type { DispatcherType } from '../../platform/database/client.ts';
import { addJobs } from '../../platform/jobs/add-jobs.ts';
import { groupBy } from '../../platform/lists.ts';
import { type ReportedStatus, recordReport } from '../deliveries/record-step.ts';
import { serverConfigs } from '../dispatchers/configs.ts';
import { configOf } from '../dispatchers/dispatchers.ts';

export const SMS_REPORTS_TASK = 'sms-reports';

/** Together longer than an attempt can take. What is unknown then was sent by another program. */
const DELAYS = [1, 4, 15, 40, 240].map((seconds) => seconds * SECOND);

export interface SmsReport {
  id: string;
  status: ReportedStatus;
  detail: string;
}

export interface SmsReports {
  /** A dispatcher's id, or the type of one of the server's own. */
  source: string;
  reports: SmsReport[];
  tries: number;
}

export async function smsAccountOf(
  services: Services,
  source: string,
): Promise<{ type: DispatcherType; config: object } | undefined> {
  if (!isId(source)) {
    const own = serverConfigs(services.settings).find(([type]) => type === source);
    return own && { type: own[0], config: own[1] };
  }
  const dispatcher = await services.db.dispatcher.findUnique({ where: { id: source } });
  const config = dispatcher && configOf(services, dispatcher);
  return config ? { type: dispatcher.type, config } : undefined;
}

/** A report can come before its attempt has stored the provider's id. It then waits in a job. */
export async function takeSmsReports(
  services: Services,
  { source, reports, tries }: SmsReports,
): Promise<void> {
  const waiting = groupBy(reports, ({ id }) => `${source} ${id}`);
  const deliveries = await services.db.delivery.findMany({
    // One that is queued again still has the id of an earlier sending, whose fate is old news.
    where: { providerId: { in: [...waiting.keys()] }, status: { not: 'QUEUED' } },
    include: { action: { include: { workspace: true } } },
  });
  for (const delivery of deliveries) {
    const ctx = systemContext(services, delivery.action.workspace);
    const key = delivery.providerId ?? '';
    for (const { status, detail } of waiting.get(key) ?? [])
      await recordReport(ctx, delivery, status, detail);
    waiting.delete(key);
  }
  const delay = DELAYS[tries];
  if (waiting.size === 0 || delay === undefined) return;
  const payload: SmsReports = { source, reports: [...waiting.values()].flat(), tries: tries + 1 };
  await addJobs(services.db, [{ task: SMS_REPORTS_TASK, payload, delay }]);
}
