// Whether the party has said where it is fetched, and in time.

import { invalid, WaypostError } from '../../../platform/errors.ts';
import type { DepartureView } from '../../catalog/find-departures.ts';
import { lacksPickup, pickupCutoffOf, pickupOf } from '../../catalog/pickups/stops.ts';
import type { TripPlan } from '../plan.ts';
import { hasTrip } from '../plan.ts';
import type { RuleCheck } from './rule.ts';

const fieldIn = ({ fields }: TripPlan): string => fields.pickup ?? 'pickupPlaceId';

/** Whether an order can no longer be made without saying where. */
export function isPickupDue(departure: DepartureView, now: Date): boolean {
  return departure.trip.pickupRequirement === 'AT_BOOKING' || now > pickupCutoffOf(departure);
}

export const pickupChosen: RuleCheck = (plan, { now }) => {
  const { order, departure } = plan;
  if (!lacksPickup(order) || !isPickupDue(departure, now)) return [];
  return [
    { error: invalid(fieldIn(plan), 'is required on this trip.'), about: [departure.tripId] },
  ];
};

/** Until the cut-off, and never once the driver has been. */
export function mayChangePickup({ order, departure }: TripPlan, now: Date): boolean {
  return now <= pickupCutoffOf(departure) && now < (pickupOf(order)?.at ?? departure.startsAt);
}

export const pickupInTime: RuleCheck = (plan, { now, before }) => {
  const [field, pickup] = [fieldIn(plan), pickupOf(plan.order)];
  const isChanged = before && hasTrip(before) && pickupOf(before.order)?.id !== pickup?.id;
  // A hold is not on the driver's list yet, so it is as free as a new order.
  if (isChanged && before.order.status !== 'PENDING' && !mayChangePickup(before, now)) {
    const message = 'The deadline for choosing a pick-up has passed. Ask the operator.';
    return [
      {
        error: new WaypostError('NOT_ALLOWED_BY_POLICY', message, { field, obstacle: 'DEADLINE' }),
      },
    ];
  }
  if (!pickup || pickup.at > now) return [];
  const message = `The pick-up at ${pickup.name} has left. Choose another.`;
  const error = new WaypostError('BOOKING_CLOSED', message, { field });
  return [{ error, about: [`${pickup.id} ${plan.departure.id}`] }];
};
