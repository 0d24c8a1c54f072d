import type { ReactNode } from 'react';
import { graphql } from '../../api/graphql.ts';
import { RecordList } from '../../kit/record-list.tsx';

const LIST = graphql(`
  query PaxTypes($includeArchived: Boolean) {
    rows: paxTypes(includeArchived: $includeArchived) { id archivedAt code name minAge maxAge takesPlace }
  }
`);
const CREATE = graphql(`
  mutation CreatePaxType($input: PaxTypeInput!) { createPaxType(input: $input) { id } }
`);
const UPDATE = graphql(`
  mutation UpdatePaxType($id: ID!, $input: PaxTypeChanges!) {
    updatePaxType(id: $id, input: $input) { id }
  }
`);
const ARCHIVE = graphql(`
  mutation ArchivePaxType($id: ID!, $archived: Boolean!) {
    archivePaxType(id: $id, archived: $archived) { id }
  }
`);

export function PaxTypes(): ReactNode {
  return (
    <RecordList
      title="Guest types"
      noun="guest type"
      about="Adults, children and the like, each of which can have its own price."
      query={LIST}
      create={CREATE}
      update={UPDATE}
      archive={ARCHIVE}
      nameOf={(it) => it.name}
      columns={[
        { title: 'Name', cell: (it) => it.name },
        { title: 'Code', cell: (it) => it.code },
        {
          title: 'Ages',
          cell: ({ minAge, maxAge }) =>
            maxAge === null
              ? minAge
                ? `${minAge} or older`
                : 'Any'
              : `${minAge ?? 0} to ${maxAge}`,
        },
        { title: 'Takes a place', cell: (it) => (it.takesPlace ? 'Yes' : 'No') },
      ]}
      fields={[
        { name: 'name', label: 'Name', required: true },
        {
          name: 'code',
          label: 'Code',
          required: true,
          isFixed: true,
          help: 'Such as SENIOR. It cannot be changed.',
        },
        { name: 'minAge', label: 'From age', kind: 'number', isHalf: true },
        { name: 'maxAge', label: 'To age', kind: 'number', isHalf: true },
        { name: 'takesPlace', label: 'Takes a place', kind: 'toggle' },
      ]}
      fresh={{ takesPlace: true }}
    />
  );
}
