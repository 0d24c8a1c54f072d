import type { PromoCode, Workspace } from '../../../platform/database/client.ts';
import type { WaypostError } from '../../../platform/errors.ts';
import type { Claim } from '../../inventory/claims.ts';
import type { FreePlaces } from '../../inventory/free-places.ts';
import type { OrderPlan, TripPlan } from '../plan.ts';
import type { SalesChannel } from '../sales-channel.ts';

/** What rules know besides the plan. */
export interface Circumstances {
  workspace: Workspace;
  now: Date;
  channel: SalesChannel;
  /** The order as it stands, where the plan changes one. */
  before?: OrderPlan;
  /** The promo code of an order that goes to another trip or, with free places, departure. */
  promo?: PromoCode | null;
  /** Undefined where the write is left to find out. */
  room?: Room;
}

export interface Room {
  /** With what the order holds counted as free. */
  free: FreePlaces;
  /** What the waiting list would take of that, were it served now. */
  awaited: Claim[];
}

export interface Breach {
  error: WaypostError;
  /** Whom or what it is about. A change is refused only for what was not so before. */
  about?: string[];
}

export type RuleCheck<P extends OrderPlan = TripPlan> = (plan: P, facts: Circumstances) => Breach[];
