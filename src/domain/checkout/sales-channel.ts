import type { Order, OrderStatus } from '../../platform/database/client.ts';
import type { EventName } from '../events/names.ts';
import type { PriceList } from '../pricing/price-lists.ts';
import type { ParticipantField } from '../workspaces/required-fields.ts';
import type { RuleName } from './rules/table.ts';

/** How an order comes in or is changed: the site, the desk, a partner, OCTO, an offer, a quotation. */
export interface SalesChannel {
  /** Staff are free of the rules that bind only buyers. */
  byStaff?: boolean;
  /** Rules that staff choose to break. Each that is broken goes on record. */
  overrides?: readonly RuleName[];
  /** Rules that do not apply here, or not yet. */
  waives?: readonly RuleName[];
  /** The details of travellers that can be given here. No others are required. Default: all. */
  details?: readonly ParticipantField[];

  /** Default: the retail prices. */
  priceList?: PriceList;
  /** A total that a quotation has fixed, tax included. */
  agreedTotal?: bigint;
  /** What the buyer was quoted, and will not pay more than. */
  quotedTotal?: bigint;
  /** A certificate that pays as much as it can, with the balance that it was seen to have. */
  giftCertificate?: { code: string; balance?: bigint };

  /** The status that it opens in. Default: PENDING where a provider is to be paid. */
  status?: OrderStatus;
  /** How long it holds its places unpaid, and at most until it leaves. Default: the workspace's. */
  holdMinutes?: number;
  /** Further columns of the order, such as who made it. */
  columns?: Partial<Order>;
  /** An event that the caller will emit, whose actions compete with those of the order's own. */
  alongWith?: EventName;
}

/** What an operator limits on one order. An order that they have agreed to is past these. */
export const ORDER_LIMITS = ['PARTY_LIMITS', 'ACCOMPANIED', 'QUANTITY'] as const;

/** A draft holds nothing, and may still lack details. */
export const WAIVED_FOR_DRAFTS = [
  'ROOM',
  'WAITING_LIST',
  'AGES',
  'REQUIRED_DETAILS',
  'PICKUP_CHOSEN',
] as const;

/** Another system has sold it, on its own terms. It must still fit, on a departure that runs. */
export const IMPORT: SalesChannel = {
  byStaff: true,
  waives: [
    ...ORDER_LIMITS,
    'ON_SALE',
    'NOT_DEPARTED',
    'CUT_OFF',
    'PRODUCT_CHOICES',
    'ANSWERS',
    'REQUIRED_DETAILS',
    'PICKUP_CHOSEN',
    'AGES',
    'WAITING_LIST',
  ],
};
