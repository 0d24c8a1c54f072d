// Staff's own notes on an order, a departure or a client.
import { Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { send } from '../api/data.ts';
import { graphql, type Input, type ResultOf } from '../api/graphql.ts';
import { may, session } from '../api/session.ts';
import { ActionMenu } from './actions.tsx';
import { ask } from './ask.tsx';
import type { Field } from './field.tsx';
import { moment } from './format.ts';
import { Card, Small } from './page.tsx';

export const NOTE = graphql(`
  fragment Note on Note { id text forGuides createdAt actorId actor { name } }
`);
const ADD = graphql(`mutation AddNote($input: NoteInput!) { addNote(input: $input) { id } }`);
const EDIT = graphql(`
  mutation EditNote($id: ID!, $input: NoteChanges!) { updateNote(id: $id, input: $input) { id } }
`);
const DELETE = graphql(`mutation DeleteNote($id: ID!) { deleteNote(id: $id) { id } }`);

type Note = ResultOf<typeof NOTE>;
type Owner = Pick<Input<'NoteInput'>, 'orderId' | 'departureId' | 'clientId'>;

function write(on: Owner, note?: Note): void {
  const isOffice = may('manageOrders');
  const fields: Field<{ text: string; forGuides: boolean }>[] = [
    { name: 'text', label: 'Note', kind: 'long', required: true, help: 'Guests never see it.' },
    {
      name: 'forGuides',
      label: 'Show it to guides',
      kind: 'toggle',
      when: isOffice && !on.clientId,
    },
  ];
  ask({
    title: note ? 'Edit the note' : 'Add a note',
    fields,
    initial: note,
    button: 'Save',
    submit: (values, { changed }) =>
      note
        ? send(EDIT, { id: note.id, input: changed })
        : send(ADD, {
            input: { ...on, ...values, ...(!isOffice && !on.clientId && { forGuides: true }) },
          }),
  });
}

function remove({ id }: Note): void {
  const says = 'It cannot be brought back.';
  ask({
    title: 'Delete the note',
    says,
    button: 'Delete',
    isDanger: true,
    submit: () => send(DELETE, { id }),
  });
}

export function Notes({ notes, on }: { notes: Note[] | null; on: Owner }): ReactNode {
  const mayWrite = on.clientId ? may('manageClients') : may('manageOrders') || may('checkIn');
  const isOwn = (note: Note): boolean =>
    may('manageOrders') || note.actorId === session.get()?.user.id;
  return (
    <Card title="Notes" actions={[{ label: 'Add a note', when: mayWrite, run: () => write(on) }]}>
      <Stack gap="sm" p="md">
        {!notes?.length && <Small>None yet.</Small>}
        {notes?.map((note) => (
          <Group key={note.id} justify="space-between" align="flex-start" wrap="nowrap">
            <div>
              <Text size="sm" className="typed">
                {note.text}
              </Text>
              <Small>
                {[note.actor?.name, moment(note.createdAt), note.forGuides && 'guides see it']
                  .filter(Boolean)
                  .join(' · ')}
              </Small>
            </div>
            <ActionMenu
              label="Actions for this note"
              actions={[
                { label: 'Edit', when: mayWrite && isOwn(note), run: () => write(on, note) },
                {
                  label: 'Delete',
                  when: mayWrite && isOwn(note),
                  isDanger: true,
                  run: () => remove(note),
                },
              ]}
            />
          </Group>
        ))}
      </Stack>
    </Card>
  );
}
