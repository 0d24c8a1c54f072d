// What each departure of a trip needs, and which resources would meet that. Nothing here reads.
import { z } from 'zod';
import type { Resource, Trip } from '../../../platform/database/client.ts';
import { code, integer, list } from '../../../platform/input.ts';
import { groupBy, unique } from '../../../platform/lists.ts';

export const needList = list(
  z
    .object({
      kind: code.describe('A kind of resource, such as GUIDE or MINIBUS.'),
      skills: list(code, 20).default([]).describe('It must have all of these.'),
      count: integer(1, 10).default(1).describe('How many such. Default 1.'),
    })
    .meta({ title: 'ResourceNeedInput' }),
  10,
);

export type Need = z.output<typeof needList>[number];

export function needsOf({ needs }: Pick<Trip, 'needs'>): Need[] {
  return needs as Need[];
}

export function meets({ kind, skills }: Resource, need: Need): boolean {
  return kind === need.kind && need.skills.every((it) => skills.includes(it));
}

export interface Assignment {
  resources: Resource[];
  /** One entry for each resource that could not be found. */
  missing: Need[];
  /** How many travellers they can take. Those of one kind add up. None while one is missing. */
  seats: number;
}

/** Takes each candidate in turn if a need is left for it, moving earlier ones to other needs. */
function fill(needs: readonly Need[], candidates: readonly Resource[]): Assignment {
  const filled = needs.map((): Resource | undefined => undefined);
  function place(resource: Resource, tried: Set<number>): boolean {
    return needs.some((need, at) => {
      if (tried.has(at) || !meets(resource, need)) return false;
      const holder = filled[at];
      if (holder && !place(holder, tried.add(at))) return false;
      filled[at] = resource;
      return true;
    });
  }
  for (const it of candidates) if (filled.includes(undefined)) place(it, new Set());
  const resources = filled.flatMap((it) => it ?? []);
  const missing = needs.filter((_, at) => !filled[at]);
  const seats = resources.reduce((total, it) => total + seatsOf(it), 0);
  return { resources, missing, seats: missing.length > 0 ? 0 : seats };
}

const seatsOf = ({ seats }: Resource): number => seats ?? Infinity;
const compare = (a: number, b: number): number => Number(a > b) - Number(a < b);

/** The first choice if it seats everyone, or else the smallest step up that does, or the largest. */
function fillKind(needs: readonly Need[], preferred: Resource[], places: number): Assignment {
  let best = fill(needs, preferred);
  if (best.missing.length > 0) return best;
  const sizes = unique(preferred.map(seatsOf)).sort(compare);
  for (const size of sizes) {
    if (best.seats >= places) break;
    const upTo = (it: Resource): number => Math.min(seatsOf(it), size);
    best = fill(
      needs,
      preferred.toSorted((a, b) => compare(upTo(b), upTo(a))),
    );
  }
  return best;
}

/**
 * Keeps those that the departure `has`, where they will do. Otherwise it takes the least skilled
 * and the smallest, which leaves the others for departures that cannot do without them.
 */
export function assign(
  needs: readonly Need[],
  free: readonly Resource[],
  places: number,
  has: readonly string[] = [],
): Assignment {
  const isNew = ({ id }: Resource): number => Number(!has.includes(id));
  const preferred = free.toSorted(
    (a, b) =>
      isNew(a) - isNew(b) || a.skills.length - b.skills.length || compare(seatsOf(a), seatsOf(b)),
  );
  const single = needs.flatMap((it) => Array<Need>(it.count).fill({ ...it, count: 1 }));
  const parts = [...groupBy(single, ({ kind }) => kind)].map(([kind, alike]) =>
    fillKind(
      alike,
      preferred.filter((it) => it.kind === kind),
      places,
    ),
  );
  return {
    resources: parts.flatMap((it) => it.resources),
    missing: parts.flatMap((it) => it.missing),
    seats: Math.min(...parts.map((it) => it.seats)),
  };
}
