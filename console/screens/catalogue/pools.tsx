import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { RecordList } from '../../kit/record-list.tsx';

const LIST = graphql(`
  query Pools($includeArchived: Boolean) {
    rows: pools(includeArchived: $includeArchived) { id archivedAt name capacity }
  }
`);
const CREATE = graphql(`
  mutation CreatePool($input: PoolInput!) { createPool(input: $input) { id } }
`);
const UPDATE = graphql(`
  mutation UpdatePool($id: ID!, $input: PoolChanges!) {
    updatePool(id: $id, input: $input) { id }
  }
`);
const ARCHIVE = graphql(`
  mutation ArchivePool($id: ID!, $archived: Boolean!) {
    archivePool(id: $id, archived: $archived) { id }
  }
`);

export function Pools(): ReactNode {
  return (
    <RecordList
      title="Pools"
      noun="pool"
      about="Places that several trips share at the same time, such as the seats of one boat."
      query={LIST}
      create={CREATE}
      update={UPDATE}
      archive={ARCHIVE}
      nameOf={(it) => it.name}
      columns={[
        { title: 'Name', cell: (it) => it.name },
        { title: 'Places', isNumber: true, cell: (it) => it.capacity },
      ]}
      fields={[
        { name: 'name', label: 'Name', required: true },
        { name: 'capacity', label: 'Places', kind: 'number', required: true },
      ]}
    />
  );
}
