import type { Services } from '../../domain/context/context.ts';
import { newId } from '../../platform/crypto.ts';
import type { Prisma } from '../../platform/database/client.ts';
import { addJobs, type Job } from '../../platform/jobs/add-jobs.ts';

export type NewDelivery = Omit<Prisma.DeliveryCreateManyInput, 'id' | 'createdAt'>;

export const SEND_TASK = 'send-delivery';

export interface SendJob {
  deliveryId: string;
  /** How many attempts came before. A job that finds another count has been overtaken. */
  attempts: number;
}

export function sendJob(deliveryId: string, attempts: number, delay = 0): Job<SendJob> {
  return { task: SEND_TASK, payload: { deliveryId, attempts }, delay };
}

/** Stores deliveries with their jobs, but for those whose key is there already. */
export async function queueDeliveries(tx: Services, deliveries: NewDelivery[]): Promise<void> {
  if (deliveries.length === 0) return;
  const now = tx.clock.now();
  const stored = await tx.db.delivery.createManyAndReturn({
    data: deliveries.map((it) => ({ ...it, id: newId(), createdAt: now, nextAttemptAt: now })),
    skipDuplicates: true,
    select: { id: true },
  });
  await addJobs(
    tx.db,
    stored.map(({ id }) => sendJob(id, 0)),
  );
}
