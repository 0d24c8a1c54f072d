// A departure takes its resources once it has a booking. A trigger gives them back after the last.

import type { ResourceUse } from '../../../platform/database/client.ts';
import type { Context } from '../../context/context.ts';
import type { DepartureView } from '../find-departures.ts';
import { isSameSpan } from '../schedule.ts';
import { type Assignment, assign, needsOf } from './needs.ts';
import { type Roster, resourcesOf, rosterOf } from './roster.ts';

export const idsIn = (uses: readonly ResourceUse[]): string[] => uses.map((it) => it.resourceId);

function assignOn(
  { trip }: DepartureView,
  roster: Roster,
  more = 0,
  offered: string[] = [],
): Assignment {
  return assign(needsOf(trip), roster.free(), roster.taken + more, [
    ...idsIn(roster.own),
    ...offered,
  ]);
}

export function usesOf(
  { id: departureId, trip: { workspaceId } }: DepartureView,
  { span }: Roster,
  resources: readonly { id: string }[],
): ResourceUse[] {
  return resources.map(({ id }) => ({ departureId, resourceId: id, workspaceId, ...span }));
}

/** What `use_resources` takes. It is a guess, which that function checks. */
export interface ChosenResources {
  uses: ResourceUse[];
  seats: number | null;
}

/** For a sale in one statement. Undefined where too little is free. */
export async function chooseResources(
  ctx: Context,
  departure: DepartureView,
  { places, duration }: { places: number; duration?: number },
): Promise<ChosenResources | undefined> {
  const roster = await rosterOf(ctx, departure, duration);
  const { resources, seats } = assignOn(departure, roster, places);
  if (seats < roster.taken + places) return undefined;
  return {
    uses: usesOf(departure, roster, resources),
    seats: Number.isFinite(seats) ? seats : null,
  };
}

function isInPlace({ own, span }: Roster, { resources }: Assignment): boolean {
  const isKept = (use: ResourceUse): boolean =>
    resources.some(({ id }) => id === use.resourceId) && isSameSpan(use, span);
  return resources.length === own.length && own.every(isKept);
}

export interface Taken extends Assignment {
  /** Whether they seat all who are booked. */
  isEnough: boolean;
  /** Whether it has fewer than it had. */
  hasLost: boolean;
}

/**
 * Gives a departure all that it can get of what it needs now, and takes away what no longer fits.
 * Its counter must be locked, or sales paused. Those that are `offered` come before other free ones.
 */
export async function takeResources(
  tx: Context,
  departure: DepartureView,
  offered?: string[],
): Promise<Taken> {
  const { db, workspace } = tx;
  let roster = await rosterOf(tx, departure);
  let found = assignOn(departure, roster);
  if (!isInPlace(roster, found) && roster.taken > 0 && !departure.calledOff) {
    await db.$executeRaw`SELECT pg_advisory_xact_lock(resources_lock(${workspace.id}::uuid))`;
    roster = await rosterOf(tx, departure);
    found = assignOn(departure, roster, 0, offered);
    await db.resourceUse.deleteMany({ where: { departureId: departure.id } });
    await db.resourceUse.createMany({ data: usesOf(departure, roster, found.resources) });
  }
  const hasLost = found.missing.length > 0 && found.resources.length < roster.own.length;
  return { ...found, isEnough: found.seats >= roster.taken, hasLost };
}

/** What a booked departure has, and what it lacks. */
export async function resourcesOn(
  ctx: Context,
  departure: DepartureView,
): Promise<Assignment & { isEnough: boolean }> {
  const [{ own, taken }, all] = await Promise.all([rosterOf(ctx, departure), resourcesOf(ctx)]);
  const resources = all.filter(({ id }) => idsIn(own).includes(id));
  const needs = taken > 0 && !departure.calledOff ? needsOf(departure.trip) : [];
  const { missing, seats } = assign(needs, resources, taken);
  return { resources, missing, seats, isEnough: seats >= taken };
}

/** Whether `takeResources` has nothing to do for it, and nothing to wish for. */
export async function hasAllItNeeds(ctx: Context, departure: DepartureView): Promise<boolean> {
  const roster = await rosterOf(ctx, departure);
  const found = assignOn(departure, roster);
  return isInPlace(roster, found) && found.seats >= roster.taken;
}
