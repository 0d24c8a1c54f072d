import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { count, day, money } from '../../kit/format.ts';
import { RecordList } from '../../kit/record-list.tsx';
import { named, useTrips } from '../choices.ts';

const LIST = graphql(`
  query PromoCodes($includeArchived: Boolean) {
    rows: promoCodes(includeArchived: $includeArchived) { id archivedAt code percentOff amountOff { amount currency } freePlaces uses maxUses validFrom validTo tripIds }
  }
`);
const CREATE = graphql(`
  mutation CreatePromoCode($input: PromoCodeInput!) { createPromoCode(input: $input) { id } }
`);
const UPDATE = graphql(`
  mutation UpdatePromoCode($id: ID!, $input: PromoCodeChanges!) {
    updatePromoCode(id: $id, input: $input) { id }
  }
`);
const ARCHIVE = graphql(`
  mutation ArchivePromoCode($id: ID!, $archived: Boolean!) {
    archivePromoCode(id: $id, archived: $archived) { id }
  }
`);

export function PromoCodes(): ReactNode {
  const trips = useTrips();
  return (
    <RecordList
      title="Promo codes"
      noun="promo code"
      about="Discounts that guests enter as they book."
      query={LIST}
      create={CREATE}
      update={UPDATE}
      archive={ARCHIVE}
      nameOf={(it) => it.code}
      columns={[
        { title: 'Code', cell: (it) => it.code },
        {
          title: 'Gives',
          cell: ({ percentOff, amountOff, freePlaces }) =>
            freePlaces
              ? count(freePlaces, 'free place')
              : `${amountOff ? money(amountOff) : `${percentOff}%`} off`,
        },
        { title: 'Trips', isMinor: true, cell: (it) => it.tripIds.length || 'All' },
        { title: 'Valid until', cell: (it) => it.validTo && day(it.validTo) },
        {
          title: 'Used',
          isNumber: true,
          cell: ({ uses, maxUses }) => (maxUses ? `${uses} of ${maxUses}` : uses),
        },
      ]}
      fields={[
        { name: 'code', label: 'Code', required: true },
        { name: 'percentOff', label: 'Percent off', kind: 'amount', isHalf: true },
        { name: 'amountOff', label: 'Or amount off', kind: 'amount', isHalf: true },
        { name: 'validFrom', label: 'Valid from', kind: 'day', isHalf: true },
        { name: 'validTo', label: 'Valid until', kind: 'day', isHalf: true },
        { name: 'maxUses', label: 'Most uses', kind: 'number', help: 'Left empty: no limit.' },
        {
          name: 'tripIds',
          label: 'Only for these trips',
          kind: 'several',
          options: named(trips),
        },
      ]}
      valuesOf={(it) => ({ amountOff: it.amountOff?.amount })}
    />
  );
}
