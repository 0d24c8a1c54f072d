import type { Seat } from '../catalog/seat-maps.ts';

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
export function seatParty(free: readonly Seat[], size: number): Seat[] {
  let best = { seats: free.slice(0, size), drawbacks: [Infinity] };
  for (let start = 0; size > 0 && start + size <= free.length; start++) {
    const seats = free.slice(start, start + size);
    const drawbacks = drawbacksOf(seats);
    const decisive = drawbacks.findIndex((it, index) => it !== best.drawbacks[index]);
    if ((drawbacks[decisive] ?? 0) < (best.drawbacks[decisive] ?? 0)) best = { seats, drawbacks };
  }
  return best.seats;
}
