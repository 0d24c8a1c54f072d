import { limitGuessing } from '../../../domain/accounts/rate-limit.ts';
import { buyGiftCertificate, giftPurchase } from '../../../domain/checkout/buy-gift-certificate.ts';
import { demandUnlessOwn } from '../../../domain/orders/order-access.ts';
import { giftCertificateOfOrder } from '../../../domain/payments/find-payments.ts';
import {
  CERTIFICATE_SORTS,
  findGiftCertificate,
  giftCertificateNamed,
  listGiftCertificates,
  redeemGiftCertificate,
  redemption,
} from '../../../domain/payments/gift-certificates.ts';
import type { GiftCertificate as CertificateRow } from '../../../platform/database/client.ts';
import { oneOf } from '../../../platform/input.ts';
import { pageArgs, sortArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { connectionOf } from '../core/connection.ts';
import { mutationsOf } from '../core/mutations.ts';
import { Order } from '../orders/order.ts';
import { Payment } from './payments.ts';

export const GiftCertificate = builder.objectRef<CertificateRow>('GiftCertificate').implement({
  description: 'Money to spend with the operator. Whoever has its code can spend it.',
  fields: (t) => ({
    ...columns(t, {
      id: ['ID!', "The certificate's id."],
      code: ['String!', 'Sixteen characters, unless it was imported.'],
      amount: ['Money!', 'What it was bought for.'],
      balance: ['Money!', 'What is left on it.'],
      recipientName: ['String', 'Printed on it.'],
      message: ['String', 'Printed on it.'],
      issuedAt: ['DateTime', 'When it was paid for.'],
      expiresOn: ['Date', 'The last day on which it can be spent. Only an imported one has it.'],
    }),
    orderId: t.exposeID('orderId', {
      nullable: true,
      description: 'For staff: the order that bought it.',
      permission: 'viewOrders',
    }),
  }),
});

const GiftCertificateConnection = connectionOf(GiftCertificate);

builder.objectField(Order, 'giftCertificate', (t) =>
  t.field({
    type: GiftCertificate,
    nullable: true,
    description: 'The certificate that it bought, once it is paid in full.',
    async resolve({ id }, _, ctx) {
      const [certificate] = await giftCertificateOfOrder(ctx, id);
      // Its code is money.
      if (certificate) await demandUnlessOwn(ctx, id, 'managePayments');
      return certificate;
    },
  }),
);

builder.queryFields((t) => ({
  giftCertificate: t.field({
    type: GiftCertificate,
    nullable: true,
    description: 'The certificate with this code, to see what is left on it.',
    permission: 'findOrder',
    args: {
      code: t.arg.string({ description: 'In any letter case, with any spaces or hyphens.' }),
      id: t.arg.id({ description: 'Or, with managePayments, its id.' }),
    },
    resolve(_, wanted, ctx) {
      const [key, value] = oneOf(wanted, 'code', 'id');
      if (key === 'id') return findGiftCertificate(ctx, value);
      return limitGuessing(ctx, () => giftCertificateNamed(ctx, value, ctx.actor.sandbox));
    },
  }),
  giftCertificates: t.field({
    type: GiftCertificateConnection,
    description: 'Those that have been issued, newest first.',
    permission: 'managePayments',
    args: { sort: sortArg(t, CERTIFICATE_SORTS), ...pageArgs(t) },
    resolve: (_, page, ctx) => listGiftCertificates(ctx, page),
  }),
}));

mutationsOf(Order, 'createOrder').withInput(
  'buyGiftCertificate',
  'Makes an order for a certificate, which is issued and mailed when that is paid.',
  giftPurchase,
  buyGiftCertificate,
);

mutationsOf(Payment, 'managePayments').withInput(
  'redeemGiftCertificate',
  "Pays an order with a certificate. Customers do so when ordering, or on the order's page.",
  redemption,
  redeemGiftCertificate,
);
