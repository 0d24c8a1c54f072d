import { quoted } from '../../../platform/csv/problems.ts';
import { WaypostError } from '../../../platform/errors.ts';
import { needsOf } from '../../catalog/resources/needs.ts';
import type { TripPlan } from '../../checkout/plan.ts';
import { holdingsOf, productLinesOf } from '../../checkout/plan.ts';
import type { SalePlan } from '../../checkout/plan-sale.ts';
import { withAutomaticSeats } from '../../checkout/plan-seats.ts';
import type { Room } from '../../checkout/rules/rule.ts';
import type { BrokenRule } from '../../checkout/rules/table.ts';
import { brokenRules } from '../../checkout/rules/table.ts';
import { IMPORT } from '../../checkout/sales-channel.ts';
import { limitsOfProduct } from '../../inventory/claims.ts';
import { KEY } from './columns.ts';
import type { PaxWords } from './pax-words.ts';
import type { PendingPlaces, StoredPlaces } from './pending-places.ts';
import type { Wanted } from './plan-order.ts';
import { planOrder } from './plan-order.ts';
import type { Misfit } from './record-rows.ts';
import type { ImportedOrder } from './write-orders.ts';

/** In an operator's words. The rules' own are for someone who can choose another departure. */
function causeOf({ rule, error }: BrokenRule, plan: TripPlan, room: Room): string {
  const { departure } = plan;
  const where = `${quoted(departure.trip.name)} on ${departure.localStartsAt.replace('T', ' at ')}`;
  if (rule === 'DEPARTURE_RUNS')
    return `cannot go, as ${where} is ${departure.calledOff ? 'called off' : 'archived'}.`;
  const short = rule === 'ROOM' && holdingsOf(plan).claims.find((it) => it.places > room.free(it));
  if (!short) return `does not fit ${where}: ${error.details.problem ?? error.message}`;
  const { product } =
    productLinesOf(plan).find((it) =>
      limitsOfProduct(it.product).some(({ ownerId }) => ownerId === short.ownerId),
    ) ?? {};
  const crew =
    needsOf(departure.trip).length > 0 ? ', with the guides and vehicles that are free,' : '';
  const limit = product
    ? `${{ POOL: 'the pool of ', SEATS: 'the seat map of ' }[short.kind as string] ?? ''}${quoted(product.name)}`
    : `the departure${crew}`;
  const wish = `${short.places} ${short.places === 1 ? 'place' : 'places'}${short.isPrivate ? ' with no other party' : ''}`;
  return `does not fit ${where}: it needs ${wish}, and ${limit} has ${room.free(short)} left.`;
}

/** Plans an order and passes it through the rules, as a sale is. Throws a `Misfit` if it cannot stand. */
export function checkedPlan(
  wanted: Wanted,
  words: PaxWords,
  places: PendingPlaces,
  stored: StoredPlaces,
): SalePlan & ImportedOrder {
  const { ctx, rows, now } = wanted.reading;
  const reference = rows.get(KEY.reference) ?? rows.get(KEY.code);
  const refusal = (cause: string): Misfit =>
    rows.misfit(undefined, `${reference ?? 'The order'} ${cause}`);
  let plan: SalePlan & ImportedOrder;
  try {
    plan = planOrder(wanted, words);
  } catch (error) {
    if (!(error instanceof WaypostError)) throw error;
    throw refusal(`cannot be planned: ${error.details.problem ?? error.message}`);
  }
  if (stored.seats.size > 0) plan = withAutomaticSeats(plan, places.takenSeats(plan, stored));
  const room = places.roomFor(plan, stored);
  const [broken] = brokenRules(plan, { workspace: ctx.workspace, now, channel: IMPORT, room });
  if (broken) throw refusal(causeOf(broken, plan, room));
  return plan;
}
