import type { z } from 'zod';
import { dayIn } from '../../platform/calendar.ts';
import { changesTo } from '../../platform/changes.ts';
import type { Order, Participant } from '../../platform/database/client.ts';
import { invalid, notFound } from '../../platform/errors.ts';
import { id, parse } from '../../platform/input.ts';
import { byId } from '../../platform/lists.ts';
import { paxTypesOf } from '../catalog/trip-view.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { OPTIONAL_FIELDS } from '../workspaces/required-fields.ts';
import { answerChanges, answersAfter, answersOf } from './answers.ts';
import { participantById } from './find-orders.ts';
import { withOrder } from './locks.ts';
import { participantInput } from './order-input.ts';
import { snapshotOf } from './order-snapshot.ts';
import { whyWrongAge } from './participants.ts';
import { demandChangeable } from './status.ts';

export const participantChanges = changesTo(
  participantInput.omit({ type: true }).extend({
    inputFields: answerChanges.optional().describe('Answers to give or change. The others stay.'),
  }),
  'ParticipantChanges',
);

async function checkBirthday(
  tx: Context,
  order: Order,
  code: string,
  dateOfBirth?: string | null,
): Promise<void> {
  const type = (await paxTypesOf(tx)).find((it) => it.code === code);
  const today = dayIn(tx.workspace.timeZone, tx.clock.now());
  const days = { today, departingOn: order.startingOn ?? today };
  const problem = type && dateOfBirth && whyWrongAge(type, dateOfBirth, days);
  if (problem) throw invalid('dateOfBirth', problem);
}

export async function requireParticipant(
  ctx: Context,
  participantId: string,
  field = 'id',
): Promise<Participant> {
  const participant = await participantById(ctx, parse(id, participantId, field));
  if (!participant) throw notFound(field, 'participant');
  return participant;
}

/** With `onlyMissing`, as on the customer's page, a detail that is there already stays. */
export async function updateParticipant(
  ctx: Context,
  participantId: string,
  input: z.input<typeof participantChanges>,
  { onlyMissing = false } = {},
): Promise<Order> {
  const changes = parse(participantChanges, input);
  const { orderId } = await requireParticipant(ctx, participantId);
  return withOrder(ctx, orderId, async (tx, order) => {
    demandChangeable(order);
    const participant = await requireParticipant(tx, participantId);
    const fields = OPTIONAL_FIELDS.participant.filter(
      (field) => changes[field] !== undefined && !(onlyMissing && participant[field] !== null),
    );
    const answered = byId(onlyMissing ? answersOf(participant) : []);
    const answers = (changes.inputFields ?? []).filter((it) => !answered.has(it.id));
    if (fields.length + answers.length === 0) return order;
    const data = Object.fromEntries(fields.map((field) => [field, changes[field]]));
    await checkBirthday(tx, order, participant.type, data.dateOfBirth);
    const inputFields =
      answers.length > 0
        ? answersAfter(await snapshotOf(tx, order), participant, answers)
        : undefined;
    await tx.db.participant.update({
      where: { id: participant.id },
      data: { ...data, inputFields },
    });
    await emit(tx, 'ORDER_UPDATED', {
      orderId,
      change: 'participant.updated',
      participantId: participant.id,
      fields: inputFields ? [...fields, 'inputFields'] : fields,
    });
    return order;
  });
}
