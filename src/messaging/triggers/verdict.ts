// Whether an action fires. The pipeline and `explainAction` both ask here, so they cannot differ.

import type { Context } from '../../domain/context/context.ts';
import { isBuiltIn } from '../../domain/events/names.ts';
import { isReservation, isVoid } from '../../domain/orders/status.ts';
import type { Trigger } from '../../platform/database/client.ts';
import type { ActionView } from '../actions/find-actions.ts';
import { dataOf, factsOf } from '../filters/facts.ts';
import { passes, valueAt } from '../filters/filter.ts';
import { consentMissingFor } from '../marketing/consent.ts';
import { addressesGuests } from '../render/recipients.ts';
import { segmentsOfClient } from '../segments/membership.ts';
import type { Subject } from '../subject.ts';
import type { Automations } from './automations.ts';
import { filterOf } from './trigger-input.ts';

/** Which triggers a cause calls on. `event` is the cause's name, or that of one emitted with it. */
export type Fits = (trigger: Trigger, event: string, action: ActionView) => boolean;

export const byEvent: Fits = (trigger, event) => trigger.event === event;

export type Verdict =
  | {
      outcome:
        | 'FIRES'
        | 'INACTIVE'
        | 'NOT_TRIGGERED'
        | 'FILTERED'
        | 'NOT_IN_SEGMENT'
        | 'NO_CONSENT';
    }
  | { outcome: 'OUTRANKED'; by: ActionView };

/** A reseller's hold is no booking yet. No person hears of it, nor of its end. */
function isMereHold({ cause, order }: Subject): boolean {
  if (!order || !isReservation(order)) return false;
  return (
    order.status === 'PENDING' || (isVoid(order) && valueAt(dataOf(cause), 'from') === 'PENDING')
  );
}

export async function judgeFor(
  ctx: Context,
  { actions, segments }: Automations,
  subject: Subject,
  fits: Fits,
): Promise<(action: ActionView) => Verdict> {
  const { cause, order } = subject;
  const own = order ? await segmentsOfClient(ctx, order.clientId, segments) : [];
  const lacksConsent = await consentMissingFor(ctx, subject, actions);
  const facts = factsOf(subject);
  const isSilenced = isBuiltIn(cause.name) && cause.data.silent === true;

  function alone(action: ActionView, event: string): Verdict {
    const triggers = action.triggers.filter((trigger) => fits(trigger, event, action));
    if (!action.activeSince) return { outcome: 'INACTIVE' };
    if (triggers.length === 0) return { outcome: 'NOT_TRIGGERED' };
    if (!triggers.some((trigger) => passes(filterOf(trigger), facts)))
      return { outcome: 'FILTERED' };
    if (
      action.partnerId &&
      !(action.partnerId === order?.partnerId && action.sandbox === order.sandbox)
    )
      return { outcome: 'FILTERED' };
    if (action.channel !== 'WEBHOOK' && isMereHold(subject)) return { outcome: 'FILTERED' };
    if (isSilenced && addressesGuests(action)) return { outcome: 'FILTERED' };
    if (lacksConsent(action)) return { outcome: 'NO_CONSENT' };
    const isTargeted =
      action.segmentIds.length === 0 || own.some(({ id }) => action.segmentIds.includes(id));
    return { outcome: isTargeted ? 'FIRES' : 'NOT_IN_SEGMENT' };
  }

  /** A rival on any event of the same change counts: an order that is made is also confirmed. */
  const outranks = (rival: ActionView, action: ActionView): boolean =>
    rival.priorityGroup === action.priorityGroup &&
    rival.priority > action.priority &&
    (cause.together ?? [cause.name]).some((event) => alone(rival, event).outcome === 'FIRES');

  return (action) => {
    const verdict = alone(action, cause.name);
    const competes = verdict.outcome === 'FIRES' && action.priorityGroup !== null;
    const by = competes && actions.find((rival) => outranks(rival, action));
    return by ? { outcome: 'OUTRANKED', by } : verdict;
  };
}

export async function firingActions(
  ctx: Context,
  automations: Automations,
  subject: Subject,
  fits: Fits,
): Promise<ActionView[]> {
  const judge = await judgeFor(ctx, automations, subject, fits);
  return automations.actions.filter((action) => judge(action).outcome === 'FIRES');
}
