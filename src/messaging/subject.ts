// Why a message is considered, and all that it may speak of.

import { sellerOf } from '../domain/catalog/brands.ts';
import { changeUrlOf } from '../domain/changes/change-link.ts';
import type { Contact } from '../domain/clients/client-input.ts';
import type { Context } from '../domain/context/context.ts';
import type { ClaimedEvent } from '../domain/events/emit.ts';
import { isBuiltIn } from '../domain/events/names.ts';
import { orderById, publicUrlOf } from '../domain/orders/find-orders.ts';
import { contactOf, type OrderSnapshot, snapshotOf } from '../domain/orders/order-snapshot.ts';
import { voucherUrlOf } from '../domain/tickets/tickets.ts';
import { dayIn } from '../platform/calendar.ts';
import type { Order, Workspace } from '../platform/database/client.ts';
import { convert } from '../platform/input.ts';
import { languageTagOf, staffOf } from '../platform/languages/reader.ts';
import type { Words } from '../platform/languages/words.ts';
import { wordsOf } from '../platform/languages/words.ts';
import { TOKEN_STAND_IN } from './account-link.ts';
import { orderAsItStood, type Standing } from './as-it-stood.ts';
import type { GuestView } from './guest-view.ts';
import { guestViewOf } from './guest-view.ts';
import { type Related, relatedTo } from './related.ts';

export interface Cause {
  /** Two causes with the same key are the same, and give one message. */
  key: string;
  /** An event's name, or SCHEDULE, DEPARTURE, MANUAL, TEST or MESSAGE. */
  name: string;
  eventId?: bigint;
  /** The events that one change emitted together, this one among them. */
  together?: string[];
  at: Date;
  orderId?: string | null;
  standing?: Standing;
  data: Record<string, unknown>;
  customMessage?: string;
}

export interface Subject extends Related {
  cause: Cause;
  /** Under its brand's name and address, where the order has a brand. */
  workspace: Workspace;
  /** Null: the workspace's own. Undefined: the cause has nothing to do with brands. */
  brand: string | null | undefined;
  order?: OrderSnapshot;
  orderUrl?: string;
  voucherUrl?: string;
  /** Only in answer to a request for it or where a choice is left, and with a stand-in for its key. */
  changeUrl?: string;
  /** Of whoever reads the message: none for staff. */
  languages: readonly string[];
  words: Words;
  /** What differs for a guest who has a language of their own. */
  guest?: GuestView;
  now: Date;
  /** The day from which conditions count. */
  today: string;
}

export function causeOf({ id, name, orderId, createdAt: at, data, ...event }: ClaimedEvent): Cause {
  const standing = (event.standing as Standing | null) ?? undefined;
  const cause = { key: String(id), name, eventId: id, at, orderId, standing };
  if (!isBuiltIn(name)) return { ...cause, data: data as Cause['data'] };
  const { together, ...rest } = data as { together?: string[] };
  return { ...cause, together, data: rest };
}

/** `known` saves reading the order again. */
export async function subjectOf(ctx: Context, cause: Cause, known?: Order): Promise<Subject> {
  const found = known ?? (cause.orderId ? await orderById(ctx, cause.orderId) : null);
  const order = found ? await snapshotOf(ctx, orderAsItStood(found, cause.standing)) : undefined;
  const named = cause.data.brand_id;
  const brand = typeof named === 'string' ? named.toUpperCase() : order?.brand;
  const now = ctx.clock.now();
  const asksToChoose = cause.name === 'ORDER_CANCELLED' && order?.chooseUntil;
  const about = { ...(await relatedTo(ctx, cause, order)), order };
  return {
    ...about,
    cause,
    workspace: await sellerOf(ctx, brand),
    brand,
    orderUrl: order && publicUrlOf(ctx, order),
    voucherUrl: order?.tripId ? voucherUrlOf(ctx, order) : undefined,
    changeUrl:
      order && (cause.name === 'CHANGE_LINK_REQUESTED' || asksToChoose)
        ? changeUrlOf(ctx, order, TOKEN_STAND_IN)
        : undefined,
    languages: [],
    words: wordsOf(staffOf(ctx.workspace)),
    guest: await guestViewOf(ctx, about, saleIn(about)?.language),
    now,
    today: dayIn(ctx.workspace.timeZone, now),
  };
}

export function asGuestReads(subject: Subject): Subject {
  return { ...subject, ...subject.guest };
}

/** In this language for every reader. What names no language changes nothing. */
export async function inLanguage(ctx: Context, subject: Subject, tag: unknown): Promise<Subject> {
  const language = typeof tag === 'string' ? languageTagOf(tag) : undefined;
  const guest = await guestViewOf(ctx, subject, language);
  return guest ? asGuestReads({ ...subject, guest }) : subject;
}

export function saleIn(
  about: Related & Pick<Subject, 'order'>,
): Pick<Order, 'contact' | 'language'> | undefined {
  return about.order ?? about.quotation ?? about.enrollment ?? about.waitingEntry;
}

export function buyerOf(subject: Subject): Contact | undefined {
  return convert(saleIn(subject), contactOf);
}
