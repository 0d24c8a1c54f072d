import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { send } from '../../api/data.ts';
import { graphql, type Input } from '../../api/graphql.ts';
import { workspace } from '../../api/session.ts';
import { ask } from '../../kit/ask.tsx';
import { day, localOf, money } from '../../kit/format.ts';
import { Card, Page, To } from '../../kit/page.tsx';
import { Tag } from '../../kit/status.tsx';
import { PagedTable } from '../../kit/table.tsx';
import { CONTACT_FIELDS } from '../clients/contact-fields.ts';

const CERTIFICATES = graphql(`
  query Certificates($after: String) {
    page: giftCertificates(after: $after) {
      nodes { id code orderId recipientName issuedAt expiresOn amount { amount currency } balance { amount currency } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);
const SELL = graphql(
  `mutation SellCertificate($input: GiftCertificateInput!) { buyGiftCertificate(input: $input) { id } }`,
);

export function GiftCertificates(): ReactNode {
  const [, go] = useLocation();
  const sell = (): void =>
    ask<
      Input<'ClientInput'> &
        Pick<Input<'GiftCertificateInput'>, 'amount' | 'recipientName' | 'message'>
    >({
      title: 'Sell a gift certificate',
      says: 'It is mailed to the buyer once its order is paid.',
      fields: [
        {
          name: 'amount',
          label: `Worth (${workspace().currency})`,
          kind: 'amount',
          required: true,
        },
        ...CONTACT_FIELDS.filter(({ required }) => required),
        { name: 'recipientName', label: 'For', isHalf: true },
        { name: 'message', label: 'Greeting', kind: 'long' },
      ],
      button: 'Make the order',
      async submit({ amount, recipientName, message, ...client }, { idempotencyKey }) {
        const sold = await send(SELL, {
          input: { amount, recipientName, message, client, idempotencyKey },
        });
        go(`/orders/${sold.buyGiftCertificate.id}`);
      },
    });
  return (
    <Page
      title="Gift certificates"
      actions={[{ label: 'Sell one', needs: 'createOrder', isPrimary: true, run: sell }]}
    >
      <Card>
        <PagedTable
          query={CERTIFICATES}
          variables={{}}
          empty={['No gift certificates yet']}
          columns={[
            { title: 'Code', cell: (it) => <To href={`/orders/${it.orderId}`}>{it.code}</To> },
            { title: 'For', isMinor: true, cell: (it) => it.recipientName },
            {
              title: 'Issued',
              isMinor: true,
              cell: (it) =>
                it.issuedAt ? day(localOf(it.issuedAt)) : <Tag tone="note">Not paid yet</Tag>,
            },
            { title: 'Expires', isMinor: true, cell: (it) => it.expiresOn && day(it.expiresOn) },
            { title: 'Worth', isNumber: true, cell: (it) => money(it.amount) },
            { title: 'Left', isNumber: true, cell: (it) => money(it.balance) },
          ]}
        />
      </Card>
    </Page>
  );
}
