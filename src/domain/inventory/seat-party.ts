import type { SeatMap } from '../../platform/database/client.ts';
import { type Seat, seatsOf } from '../catalog/seat-maps.ts';

/** Rows apart weigh most, then gaps and aisles, then taking a seat that could earn a surcharge. */
function drawbacksOf(seats: readonly Seat[]): number[] {
  const rows = seats.map(({ row }) => row);
  const columns = seats.map(({ column }) => column);
  return [
    Math.max(...rows) - Math.min(...rows),
    Math.max(...columns) - Math.min(...columns),
    seats.filter(({ rates }) => rates.length > 0).length,
  ];
}

/**
 * Seats a party as close together as the free seats allow, and among equals nearest the front.
 * `free` is sorted by row and column. With too few seats, it returns them all.
 */
function seatParty(free: readonly Seat[], size: number): Seat[] {
  let best = { seats: free.slice(0, size), drawbacks: [Infinity] };
  for (let start = 0; size > 0 && start + size <= free.length; start++) {
    const seats = free.slice(start, start + size);
    const drawbacks = drawbacksOf(seats);
    const decisive = drawbacks.findIndex((it, index) => it !== best.drawbacks[index]);
    if ((drawbacks[decisive] ?? 0) < (best.drawbacks[decisive] ?? 0)) best = { seats, drawbacks };
  }
  return best.seats;
}

type Seater = (seatMap: SeatMap, taken: ReadonlySet<string>, size: number) => string[];

/** Seats the lines of one order in turn, so that none gets a seat that an earlier one got. */
export function seater(): Seater {
  const given = new Set<string>();
  return (seatMap, taken, size) => {
    const keyOf = (label: string): string => `${seatMap.id} ${label}`;
    const free = seatsOf(seatMap).filter(
      ({ label }) => !taken.has(label) && !given.has(keyOf(label)),
    );
    const labels = seatParty(free, size).map(({ label }) => label);
    for (const label of labels) given.add(keyOf(label));
    return labels;
  };
}
