import type { ReactNode } from 'react';
import { inWords, money, signOf, unsigned } from '../../kit/format.ts';
import { Card, Facts, Small } from '../../kit/page.tsx';
import { Table } from '../../kit/table.tsx';
import { addLine, adjust, changeQuantity, removeLine, reverse } from './changes.tsx';
import { isOpen, lineName, type Order } from './order-data.ts';

export function Lines({ of: order }: { of: Order }): ReactNode {
  const { discount, tax, total, paid, balance, cancellationFee: fee, paymentUnderWay } = order;
  const mayChange = isOpen(order) && Boolean(order.tripId);
  const rows = [
    ...order.bookings.map((it) => ({
      id: it.id,
      name: lineName(it),
      detail: [
        ...it.charges.flatMap(({ label, quantity }) => (label ? `${quantity} × ${label}` : [])),
        ...it.seats.map((seat) => `seat ${seat}`),
      ].join(', '),
      sum: it.subtotal,
      actions: [
        {
          label: 'Change the quantity',
          needs: 'manageOrders' as const,
          when: mayChange && Boolean(it.quantity),
          run: () => changeQuantity(order, it),
        },
        {
          label: 'Remove',
          needs: 'manageOrders' as const,
          when: mayChange && Boolean(it.productId) && order.bookings.length > 1,
          isDanger: true,
          run: () => removeLine(order, it),
        },
      ],
    })),
    ...order.adjustments
      .filter(({ reversedAt, kind }) => !reversedAt && kind !== 'CANCELLATION')
      .map((it) => ({
        id: it.id,
        name: it.kind === 'MANUAL' ? 'Adjustment' : inWords(it.kind),
        detail: it.reason,
        sum: it.amount,
        actions: [
          {
            label: 'Take back',
            needs: 'adjustPrices' as const,
            when: isOpen(order),
            run: () => reverse(order, it.id),
          },
        ],
      })),
  ];
  const ifAny = (sum: typeof total): string | false => signOf(sum) !== 0 && money(sum);
  return (
    <Card
      title="Price"
      actions={[
        {
          label: 'Add a product',
          needs: 'manageOrders',
          when: mayChange,
          run: () => addLine(order),
        },
        {
          label: 'Adjust',
          needs: ['manageOrders', 'adjustPrices'],
          when: isOpen(order),
          run: () => adjust(order),
        },
      ]}
    >
      <Table
        rows={rows}
        empty={['Nothing is booked']}
        columns={[
          {
            title: 'Item',
            cell: (it) => (
              <>
                {it.name}
                <Small>{it.detail}</Small>
              </>
            ),
          },
          { title: 'Amount', isNumber: true, cell: (it) => money(it.sum) },
        ]}
        menu={{ nameOf: (it) => it.name, actionsOf: (it) => it.actions }}
      />
      <div className="totals">
        <Facts
          isSums
          of={[
            [
              `Discount (${order.promoCode ?? 'pass'})`,
              ifAny({ ...discount, amount: `-${discount.amount}` }),
            ],
            ['Total', <b key="total">{money(total)}</b>],
            ['Of which tax', ifAny(tax)],
            ['Cancellation fee', ifAny(fee)],
            ['Paid', money(paid)],
            ['Under way', ifAny(paymentUnderWay)],
            [
              signOf(balance) < 0 ? 'Due back' : 'Left to pay',
              signOf(balance) !== 0 && <b>{money(unsigned(balance))}</b>,
            ],
          ]}
        />
      </div>
    </Card>
  );
}
