import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { RecordList } from '../../kit/record-list.tsx';

const LIST = graphql(`
  query Suppliers($includeArchived: Boolean) {
    rows: suppliers(includeArchived: $includeArchived) { id archivedAt name email dailyReport }
  }
`);
const CREATE = graphql(`
  mutation CreateSupplier($input: SupplierInput!) { createSupplier(input: $input) { id } }
`);
const UPDATE = graphql(`
  mutation UpdateSupplier($id: ID!, $input: SupplierChanges!) {
    updateSupplier(id: $id, input: $input) { id }
  }
`);
const ARCHIVE = graphql(`
  mutation ArchiveSupplier($id: ID!, $archived: Boolean!) {
    archiveSupplier(id: $id, archived: $archived) { id }
  }
`);

export function Suppliers(): ReactNode {
  return (
    <RecordList
      title="Suppliers"
      noun="supplier"
      about="Those who deliver a product for you, such as a lunch."
      query={LIST}
      create={CREATE}
      update={UPDATE}
      archive={ARCHIVE}
      nameOf={(it) => it.name}
      columns={[
        { title: 'Name', cell: (it) => it.name },
        { title: 'Email', cell: (it) => it.email },
        { title: 'Daily report', cell: (it) => (it.dailyReport ? 'Yes' : 'No') },
      ]}
      fields={[
        { name: 'name', label: 'Name', required: true },
        { name: 'email', label: 'Email', kind: 'email', required: true },
        { name: 'dailyReport', label: 'Mail them their bookings every day', kind: 'toggle' },
      ]}
    />
  );
}
