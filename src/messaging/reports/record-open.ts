import { type Services, systemContext } from '../../domain/context/context.ts';
import { recordReport } from '../deliveries/record-step.ts';

/** The caller has checked the pixel's stamp. */
export async function recordOpen(services: Services, deliveryId: string): Promise<void> {
  const delivery = await services.db.delivery.findUnique({
    where: { id: deliveryId, status: { not: 'OPENED' } },
    include: { action: { include: { workspace: true } } },
  });
  if (!delivery) return;
  const ctx = systemContext(services, delivery.action.workspace);
  await recordReport(ctx, delivery, 'OPENED', 'Its pixel was loaded.');
}
