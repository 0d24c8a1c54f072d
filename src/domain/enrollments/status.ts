import type {
  Enrollment,
  EnrollmentStatus,
  PauseReason,
  Period,
} from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import type { Context } from '../context/context.ts';
import { type EventData, emit } from '../events/emit.ts';

const MOVES: Record<EnrollmentStatus, readonly EnrollmentStatus[]> = {
  INITIAL: ['ACTIVE', 'TERMINATED'],
  ACTIVE: ['PAUSED', 'TERMINATED'],
  PAUSED: ['ACTIVE', 'TERMINATED'],
  TERMINATED: [],
};

const EVENT_OF = {
  ACTIVE: 'ENROLLMENT_ACTIVATED',
  PAUSED: 'ENROLLMENT_PAUSED',
  TERMINATED: 'ENROLLMENT_TERMINATED',
} as const;

/** What every event tells of its enrollment. */
export function aboutOf(
  { id, status, productId, quantity, endsAt }: Enrollment,
  period?: Period,
): EventData {
  return {
    enrollmentId: id,
    enrollmentStatus: status,
    productId,
    quantity,
    endsAt: endsAt?.toISOString(),
    periodStart: period?.start.toISOString(),
    periodEnd: period?.end.toISOString(),
  };
}

/** `what` ends the sentence "An enrollment that is PAUSED cannot …". */
export function demandStatus(
  { status }: Enrollment,
  allowed: readonly EnrollmentStatus[],
  what: string,
): void {
  if (allowed.includes(status)) return;
  throw new WaypostError('INVALID_STATUS', `An enrollment that is ${status} cannot ${what}.`, {
    field: 'enrollmentId',
    status,
  });
}

/** Changes the locked enrollment in memory, and emits the event. `withEnrollment` stores it. */
export async function moveEnrollment(
  tx: Context,
  enrollment: Enrollment,
  status: keyof typeof EVENT_OF,
  eventData: { pauseReason?: PauseReason; orderId?: string } = {},
): Promise<void> {
  const from = enrollment.status;
  if (!MOVES[from].includes(status)) demandStatus(enrollment, [], `become ${status}`);
  Object.assign(enrollment, { status, pauseReason: eventData.pauseReason ?? null });
  await emit(tx, EVENT_OF[status], { ...aboutOf(enrollment), ...eventData, from });
}
