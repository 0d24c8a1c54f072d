// What a preview speaks of when it is given no order. None of it is stored.

import type { Context } from '../../domain/context/context.ts';
import { articleRow } from '../../domain/orders/article-row.ts';
import { publicUrlOf } from '../../domain/orders/find-orders.ts';
import { newOrder } from '../../domain/orders/new-order.ts';
import { type OrderSnapshot, storedCharges } from '../../domain/orders/order-snapshot.ts';
import { newParticipant } from '../../domain/orders/participants.ts';
import { voucherUrlOf } from '../../domain/tickets/tickets.ts';
import { addDays, dayIn, instantOf } from '../../platform/calendar.ts';
import { after, HOUR } from '../../platform/clock.ts';
import type { Invoice, Payment } from '../../platform/database/client.ts';
import { exponentOf } from '../../platform/money.ts';
import type { Subject } from '../subject.ts';

const client = {
  firstName: 'Anna',
  lastName: 'Jónsdóttir',
  email: 'anna@example.com',
  phone: '+354 611 1234',
};

/** Two adults, a month from now, with the deposit paid. */
function sampleOrder(ctx: Context): OrderSnapshot {
  const { currency, timeZone } = ctx.workspace;
  const unitPrice = 750n * 10n ** BigInt(Math.max(exponentOf(currency), 1));
  const total = 2n * unitPrice;
  const day = addDays(dayIn(timeZone, ctx.clock.now()), 30);
  const startsAt = instantOf(`${day}T09:00`, timeZone);
  const order = newOrder(ctx, { client, status: 'CONFIRMED' }, { total, currency });
  const charges = storedCharges([
    { kind: 'PERSON', label: 'Adult', paxType: 'ADULT', quantity: 2, unitPrice },
  ]);
  return {
    ...order,
    code: 'K7QM-3XFD',
    publicToken: 'sample',
    contact: client,
    tripName: 'Glacier walk',
    meetingPoint: 'The car park at Sólheimajökull',
    startsAt,
    endsAt: after(startsAt, 3 * HOUR),
    startingOn: day,
    endingOn: day,
    paid: total / 5n,
    paymentIntention: 'PAY_DEPOSIT',
    depositAmount: total / 5n,
    balanceDueOn: addDays(day, -14),
    bookings: [{ ...articleRow(order.id, 'Guided walk', total), places: 2, charges }],
    participants: ['Anna Jónsdóttir', 'Jón Einarsson'].map((name, position) =>
      newParticipant(order.id, position, { type: 'ADULT', name }),
    ),
  };
}

export function sampleOf(ctx: Context): Partial<Subject> {
  const order = sampleOrder(ctx);
  const { id, workspaceId, currency, createdAt, total } = order;
  const common = { id, workspaceId, orderId: id, currency };
  const payment: Payment = {
    ...common,
    attemptId: null,
    giftCertificateId: null,
    provider: null,
    method: 'Card',
    amount: order.paid,
    refunded: 0n,
    reference: null,
    isCredit: false,
    isImported: false,
    maskedCard: '**** 4242',
    idempotencyKey: null,
    actorId: null,
    paidAt: createdAt,
    recordedAt: createdAt,
  };
  const invoice: Invoice = {
    ...common,
    sandbox: true,
    kind: 'INVOICE',
    sequence: 1,
    creditsId: null,
    seller: { name: ctx.workspace.name, email: ctx.workspace.email },
    buyer: { name: 'Anna Jónsdóttir' },
    lines: [],
    tax: 0n,
    total,
    customerReference: 'PO-1042',
    note: null,
    issuedOn: dayIn(order.timeZone, createdAt),
    dueOn: order.balanceDueOn,
    createdAt,
  };
  return {
    order,
    orderUrl: publicUrlOf(ctx, order),
    voucherUrl: voucherUrlOf(ctx, order),
    payment,
    payments: [payment],
    invoice,
    invoices: [invoice],
  };
}
