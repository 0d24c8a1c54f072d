import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { RecordList } from '../../kit/record-list.tsx';

const LIST = graphql(`
  query TaxRates($includeArchived: Boolean) {
    rows: taxRates(includeArchived: $includeArchived) { id archivedAt name percent included }
  }
`);
const CREATE = graphql(`
  mutation CreateTaxRate($input: TaxRateInput!) { createTaxRate(input: $input) { id } }
`);
const UPDATE = graphql(`
  mutation UpdateTaxRate($id: ID!, $input: TaxRateChanges!) {
    updateTaxRate(id: $id, input: $input) { id }
  }
`);
const ARCHIVE = graphql(`
  mutation ArchiveTaxRate($id: ID!, $archived: Boolean!) {
    archiveTaxRate(id: $id, archived: $archived) { id }
  }
`);

export function TaxRates(): ReactNode {
  return (
    <RecordList
      title="Tax rates"
      noun="tax rate"
      about="Each product can have one. An order keeps the rate that it was sold at."
      query={LIST}
      create={CREATE}
      update={UPDATE}
      archive={ARCHIVE}
      nameOf={(it) => it.name}
      columns={[
        { title: 'Name', cell: (it) => it.name },
        { title: 'In the price', cell: (it) => (it.included ? 'Included' : 'Added on top') },
        { title: 'Rate', isNumber: true, cell: (it) => `${it.percent}%` },
      ]}
      fields={[
        { name: 'name', label: 'Name', required: true },
        { name: 'percent', label: 'Percent', kind: 'amount', required: true },
        { name: 'included', label: 'Prices include it', kind: 'toggle' },
      ]}
      fresh={{ included: true }}
    />
  );
}
