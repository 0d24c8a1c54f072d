import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { RecordList } from '../../kit/record-list.tsx';

const LIST = graphql(`
  query Partners($includeArchived: Boolean) {
    rows: partners(includeArchived: $includeArchived) { id archivedAt name email commissionPercent usesNetPrices }
  }
`);
const CREATE = graphql(`
  mutation CreatePartner($input: PartnerInput!) { createPartner(input: $input) { id } }
`);
const UPDATE = graphql(`
  mutation UpdatePartner($id: ID!, $input: PartnerChanges!) {
    updatePartner(id: $id, input: $input) { id }
  }
`);
const ARCHIVE = graphql(`
  mutation ArchivePartner($id: ID!, $archived: Boolean!) {
    archivePartner(id: $id, archived: $archived) { id }
  }
`);

export function Partners(): ReactNode {
  return (
    <RecordList
      title="Partners"
      noun="partner"
      about="Resellers, who book on account and owe you the net price."
      query={LIST}
      create={CREATE}
      update={UPDATE}
      archive={ARCHIVE}
      nameOf={(it) => it.name}
      columns={[
        { title: 'Name', cell: (it) => it.name },
        { title: 'Email', cell: (it) => it.email },
        { title: 'Commission', isNumber: true, cell: (it) => `${it.commissionPercent}%` },
      ]}
      fields={[
        { name: 'name', label: 'Name', required: true },
        { name: 'email', label: 'Email', kind: 'email', required: true },
        { name: 'commissionPercent', label: 'Commission in percent', kind: 'amount' },
        { name: 'usesNetPrices', label: 'Pays the net price where a rate has one', kind: 'toggle' },
      ]}
      fresh={{ usesNetPrices: true }}
    />
  );
}
