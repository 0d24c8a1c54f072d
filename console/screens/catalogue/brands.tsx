import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { RecordList } from '../../kit/record-list.tsx';

const LIST = graphql(`
  query Brands($includeArchived: Boolean) {
    rows: brands(includeArchived: $includeArchived) { id archivedAt code name email }
  }
`);
const CREATE = graphql(`
  mutation CreateBrand($input: BrandInput!) { createBrand(input: $input) { id } }
`);
const UPDATE = graphql(`
  mutation UpdateBrand($id: ID!, $input: BrandChanges!) {
    updateBrand(id: $id, input: $input) { id }
  }
`);
const ARCHIVE = graphql(`
  mutation ArchiveBrand($id: ID!, $archived: Boolean!) {
    archiveBrand(id: $id, archived: $archived) { id }
  }
`);

export function Brands(): ReactNode {
  return (
    <RecordList
      title="Brands"
      noun="brand"
      about="Other names under which some of your trips are sold and their mails are sent."
      query={LIST}
      create={CREATE}
      update={UPDATE}
      archive={ARCHIVE}
      nameOf={(it) => it.name}
      columns={[
        { title: 'Name', cell: (it) => it.name },
        { title: 'Code', cell: (it) => it.code },
        { title: 'Email', cell: (it) => it.email },
      ]}
      fields={[
        { name: 'name', label: 'Name', required: true },
        {
          name: 'code',
          label: 'Code',
          required: true,
          isFixed: true,
          help: 'It cannot be changed.',
        },
        { name: 'email', label: 'Email', kind: 'email', help: "Left empty: the workspace's." },
      ]}
    />
  );
}
