// What the exports of orders and of gift certificates write alike.

import { localTimeOf } from '../../../platform/calendar.ts';
import type { Cells } from '../../../platform/csv/write-sheet.ts';
import { cellsOf } from '../../../platform/csv/write-sheet.ts';
import type { Order } from '../../../platform/database/client.ts';
import { mailboxOf } from '../../clients/client-input.ts';
import type { Context } from '../../context/context.ts';
import { contactOf } from '../../orders/order-snapshot.ts';
import { BUYER } from './buyer-columns.ts';

/** In the workspace's zone, to the second. */
export function momentCell({ workspace }: Context, at: Date | null): string | undefined {
  return at ? localTimeOf(at, workspace.timeZone) + at.toISOString().slice(16, 19) : undefined;
}

/** An order that was imported with no date has none to give. */
export function bookedAtOf(ctx: Context, { createdAt, importedAt }: Order): string | undefined {
  return Number(createdAt) === Number(importedAt) ? undefined : momentCell(ctx, createdAt);
}

export function buyerCells(order: Order): Cells {
  const contact = contactOf(order);
  return cellsOf(BUYER, { ...contact, email: mailboxOf(contact) });
}
