import { z } from 'zod';
import type { Order } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { convert, day, id, instant, line, list, parse } from '../../platform/input.ts';
import { languageTag } from '../../platform/languages/reader.ts';
import { isSameMailbox } from '../../platform/typed/mailbox.ts';
import { pauseSales } from '../catalog/edit-catalog.ts';
import { clientInput, isWalkIn, mailboxOf } from '../clients/client-input.ts';
import { requireGroup } from '../clients/groups.ts';
import { identifyWalkIn } from '../clients/identify-walk-in.ts';
import { may } from '../context/actor.ts';
import type { Context } from '../context/context.ts';
import { transaction } from '../context/transaction.ts';
import { emit, notifyInput, silence } from '../events/emit.ts';
import { instalmentsOf, withInstalments } from '../pricing/payment-schedule.ts';
import { requireOrder } from './find-orders.ts';
import { withOrder } from './locks.ts';
import { externalReference } from './order-input.ts';
import { contactOf } from './order-snapshot.ts';
import { balanceOf, demandChangeable } from './status.ts';

export const orderChanges = z
  .object({
    contact: clientInput
      .optional()
      .describe(
        "Replaces who messages go to. Its client stays, but a walk-in becomes the address's.",
      ),
    language: languageTag.nullish().describe("The guest's language. Null: the workspace's."),
    groupId: id.nullish().describe('The group that it travels with.'),
    customerReference: line().nullish().describe("The buyer's own reference, for invoices."),
    externalReferences: list(externalReference, 20)
      .optional()
      .describe('What other systems call it.'),
    balanceDueOn: day
      .nullish()
      .describe('When the balance is due. Later instalments become part of it.'),
    expiresAt: instant.nullish().describe('When the hold of a PENDING order ends. Null: never.'),
    notify: notifyInput,
  })
  .meta({ title: 'OrderChanges' });

export function updateOrder(
  ctx: Context,
  orderId: string,
  input: z.input<typeof orderChanges>,
): Promise<Order> {
  const { expiresAt, notify, ...fields } = parse(orderChanges, input);
  async function update(tx: Context, order: Order): Promise<Order> {
    demandChangeable(order);
    if (expiresAt && order.status !== 'PENDING')
      throw invalid('expiresAt', 'applies only to a PENDING order.');
    if (fields.groupId) await requireGroup(tx, fields.groupId, 'groupId');
    const { email } = fields.contact ?? contactOf(order);
    const isReaddressed = !isSameMailbox(email, contactOf(order).email);
    const { balanceDueOn = order.balanceDueOn } = fields;
    // A new address has had none of the order's mail.
    const isNews = isReaddressed || (balanceDueOn !== order.balanceDueOn && balanceOf(order) > 0n);
    const isRedirected =
      isReaddressed || (fields.contact && fields.contact.phone !== contactOf(order).phone);
    await emit(tx, 'ORDER_UPDATED', {
      orderId: order.id,
      change: 'details.updated',
      fields: Object.keys(input).filter((it) => it !== 'notify'),
      ...(isNews && order.status !== 'DRAFT' && { concernsGuest: true }),
      ...(isRedirected && !may(tx, 'refund') && { refundsNeedStaff: true }),
      ...silence(notify),
    });
    const { instalments } = withInstalments({ ...order, balanceDueOn }, instalmentsOf(order));
    const data = {
      ...fields,
      instalments: instalments as object[],
      expiresAt: convert(expiresAt, (it) => new Date(it)),
    };
    const where = { id: order.id };
    const updated = await tx.db.order.update({ where, data });
    if (!fields.contact || !givesAddress(order)) return updated;
    await identifyWalkIn(tx, order.clientId, fields.contact);
    return tx.db.order.findUniqueOrThrow({ where });
  }
  function givesAddress(order: Order): boolean {
    return isWalkIn(contactOf(order)) && Boolean(fields.contact && mailboxOf(fields.contact));
  }
  return transaction(ctx, async (tx) => {
    // Two clients may be merged, and that lock comes before the order's.
    if (fields.contact && givesAddress(await requireOrder(tx, orderId))) await pauseSales(tx);
    return withOrder(tx, orderId, update);
  });
}
