import type { Context } from '../../domain/context/context.ts';
import { EVENTS } from '../../domain/events/names.ts';
import type { Segment, Trigger } from '../../platform/database/client.ts';
import { unique } from '../../platform/lists.ts';
import { type ActionView, actionsOf } from '../actions/find-actions.ts';
import { segmentsOf } from './segments.ts';

export interface CoverageMatch {
  action: ActionView;
  /** Those of the action's that answer the row's event. */
  triggers: Trigger[];
}

export interface CoverageCell {
  /** Null: a client who is in no segment. */
  segment: Segment | null;
  matches: CoverageMatch[];
  isCovered: boolean;
}

export interface CoverageRow {
  event: string;
  cells: CoverageCell[];
}

/** The events that concern a client, and so are worth a row even with no action. */
const CLIENT_EVENTS = /^(ORDER|PAYMENT|INVOICE|NOTIFICATION|GROUP|GIFT_CERTIFICATE|QUOTATION)_/;

const rowOf = ({ kind, event }: Trigger): string => event ?? kind;

/** Which actions answer each event for each segment. */
export async function coverageOf(ctx: Context): Promise<CoverageRow[]> {
  const [actions, segments] = await Promise.all([actionsOf(ctx), segmentsOf(ctx)]);
  const used = actions.flatMap(({ triggers }) =>
    triggers.filter(({ kind }) => kind !== 'MANUAL').map(rowOf),
  );
  const events = unique([
    ...Object.keys(EVENTS).filter((it) => CLIENT_EVENTS.test(it)),
    'SCHEDULE',
    'DEPARTURE',
    ...used,
  ]);
  return events.map((event) => {
    const answering = actions
      .map((action) => ({
        action,
        triggers: action.triggers.filter((it) => rowOf(it) === event),
      }))
      .filter(({ triggers }) => triggers.length > 0);
    const cells = [null, ...segments].map((segment) => {
      const own = answering.filter(
        ({ action: { segmentIds } }) =>
          segmentIds.length === 0 || segmentIds.includes(segment?.id ?? ''),
      );
      return { segment, matches: own, isCovered: own.some(({ action }) => action.activeSince) };
    });
    return { event, cells };
  });
}
