// Staff put a resource on a departure, in place of one that it has or one that it lacks.

import { z } from 'zod';
import type { Resource } from '../../../platform/database/client.ts';
import { invalid, notFound, WaypostError } from '../../../platform/errors.ts';
import { id, parse } from '../../../platform/input.ts';
import type { Context } from '../../context/context.ts';
import { announceRoom, transaction } from '../../context/transaction.ts';
import { emit } from '../../events/emit.ts';
import { workspaceById } from '../../workspaces/find-workspaces.ts';
import { pauseSales } from '../edit-catalog.ts';
import type { DepartureView } from '../find-departures.ts';
import { requireDeparture } from '../find-departures.ts';
import { requireRecord } from '../records.ts';
import { assign, needsOf } from './needs.ts';
import { rosterOf, worksDuring } from './roster.ts';
import { idsIn, resourcesOn, takeResources, usesOf } from './take-resources.ts';

export const swapInput = z
  .object({
    departureId: id.describe('A departure that has a booking.'),
    resourceId: id.describe('The one to put on it. A departure that has it now gets another.'),
    inPlaceOfId: id.optional().describe('Left out: the one whose work it can do.'),
  })
  .meta({ title: 'AssignResourceInput' });

/** The resources that the departure would have with this one. */
async function withResource(
  tx: Context,
  departure: DepartureView,
  resource: Resource,
  inPlaceOfId?: string,
): Promise<Resource[]> {
  const [{ resources, missing }, { taken, span }] = await Promise.all([
    resourcesOn(tx, departure),
    rosterOf(tx, departure),
  ]);
  if (taken === 0 || departure.calledOff)
    throw invalid('departureId', 'has no bookings to run, and so takes no resources.');
  if (resource.archivedAt) throw invalid('resourceId', 'is archived.');
  if (!worksDuring(resource, span, departure.trip.timeZone))
    throw invalid('resourceId', `"${resource.name}" has that day off.`);
  if (resources.some((it) => it.id === resource.id)) return resources;
  if (inPlaceOfId && !resources.some((it) => it.id === inPlaceOfId))
    throw notFound('inPlaceOfId', 'resource on this departure');
  const choices = inPlaceOfId ? [inPlaceOfId] : [undefined, ...resources.map((it) => it.id)];
  const fitting = choices.flatMap((out) => {
    const team = [...resources.filter((it) => it.id !== out), resource];
    const tried = assign(needsOf(departure.trip), team, taken);
    return tried.resources.length === team.length ? { ...tried, out } : [];
  });
  const [first, second] = fitting;
  if (!first)
    throw invalid(
      'resourceId',
      `"${resource.name}" is not of the kind, or lacks a skill, that is needed.`,
    );
  if (first.out && second)
    throw invalid('inPlaceOfId', 'is required, as it could replace several.');
  if (missing.length === 0 && first.seats < taken) {
    const message = `resourceId: "${resource.name}" has too few seats for the ${taken} who are booked.`;
    throw new WaypostError('BELOW_SOLD', message, { field: 'resourceId', sold: taken });
  }
  return first.resources;
}

/** All or nothing: it is refused if another departure would be left without. It is safe to repeat. */
export function assignResource(
  ctx: Context,
  input: z.input<typeof swapInput>,
): Promise<DepartureView> {
  const { departureId, resourceId, inPlaceOfId } = parse(swapInput, input);
  return transaction(ctx, async (outer) => {
    await pauseSales(outer);
    const tx = { ...outer, workspace: await workspaceById(outer, outer.workspace.id) };
    const departure = await requireDeparture(tx, departureId, 'departureId');
    const resource = await requireRecord(tx, 'resource', resourceId, 'resourceId');
    const resources = await withResource(tx, departure, resource, inPlaceOfId);
    const roster = await rosterOf(tx, departure);
    if (idsIn(roster.own).includes(resourceId)) return departure;
    const losers = roster.others
      .filter((it) => it.resourceId === resourceId)
      .map((it) => it.departureId);
    await tx.db.resourceUse.deleteMany({
      where: { OR: [{ departureId }, { resourceId, departureId: { in: losers } }] },
    });
    await tx.db.resourceUse.createMany({ data: usesOf(departure, roster, resources) });
    const freed = idsIn(roster.own).filter((it) => !resources.some(({ id }) => id === it));
    for (const loser of losers) {
      const other = await requireDeparture(tx, loser);
      if ((await takeResources(tx, other, freed)).isEnough) continue;
      const where = `${other.trip.name} at ${other.localStartsAt}`;
      const message = `resourceId: "${resource.name}" is on ${where}, and no other is free for that.`;
      throw new WaypostError('IN_USE', message, { field: 'resourceId', departureId: loser });
    }
    for (const changed of [departureId, ...losers])
      await emit(tx, 'DEPARTURE_RESOURCES_CHANGED', { departureId: changed, resourceId });
    announceRoom(tx);
    return departure;
  });
}
