import type { ReactNode } from 'react';
import { send } from '../../api/data.ts';
import { graphql } from '../../api/graphql.ts';
import { may } from '../../api/session.ts';
import { ask } from '../../kit/ask.tsx';
import type { Field, Option } from '../../kit/field.tsx';
import { inWords } from '../../kit/format.ts';
import { Card, Small } from '../../kit/page.tsx';
import { Tag } from '../../kit/status.tsx';
import { Table } from '../../kit/table.tsx';
import { addGuest, changeType, removeGuest } from './changes.tsx';
import { guestsOf, isOpen, type Order } from './order-data.ts';

const UPDATE = graphql(`
  mutation UpdateGuest($id: ID!, $input: ParticipantChanges!) { updateParticipant(id: $id, input: $input) { id } }
`);

type Guest = Order['participants'][number];
type Question = Order['bookings'][number]['terms']['inputFields'][number];

const ANSWER = 'answer:';
const YES_OR_NO: Option[] = [
  ['true', 'Yes'],
  ['false', 'No'],
];

function questionsFor({ bookings }: Order, { id }: Guest): Question[] {
  const asked = bookings.flatMap(({ participantIds: ids, terms }) =>
    terms.inputFields.filter(({ level }) =>
      level === 'PRIMARY_CUSTOMER' ? ids[0] === id : ids.includes(id),
    ),
  );
  return [...new Map(asked.map((it) => [it.fieldId, it])).values()];
}

function edit(order: Order, guest: Guest): void {
  const questions = questionsFor(order, guest).map(
    ({ fieldId, name: label, dataType, values }): Field<Record<string, string | null>> => ({
      name: ANSWER + fieldId,
      label,
      options:
        dataType === 'BOOLEAN'
          ? YES_OR_NO
          : values.length > 0
            ? values.map((it) => [it, it])
            : undefined,
      none: 'Not answered',
    }),
  );
  ask<Record<string, string | null>>({
    title: 'Edit the guest',
    fields: [
      { name: 'name', label: 'Name' },
      { name: 'email', label: 'Email', kind: 'email', isHalf: true },
      { name: 'phone', label: 'Phone', kind: 'phone', isHalf: true },
      {
        name: 'dateOfBirth',
        label: 'Date of birth',
        kind: 'day',
        isHalf: true,
        when: may('viewPassports'),
      },
      {
        name: 'passportNumber',
        label: 'Passport number',
        isHalf: true,
        when: may('viewPassports'),
      },
      { name: 'nationality', label: 'Nationality' },
      ...questions,
    ],
    initial: {
      ...guest,
      ...Object.fromEntries(guest.inputFields.map((it) => [ANSWER + it.fieldId, it.value])),
    },
    button: 'Save',
    submit(_, { changed }) {
      const entries = Object.entries(changed);
      const answers = entries.flatMap(([name, value]) =>
        name.startsWith(ANSWER) ? { id: name.slice(ANSWER.length), value } : [],
      );
      const details = Object.fromEntries(entries.filter(([name]) => !name.startsWith(ANSWER)));
      return send(UPDATE, {
        id: guest.id,
        input: { ...details, inputFields: answers.length > 0 ? answers : undefined },
      });
    },
  });
}

export function Guests({ of: order }: { of: Order }): ReactNode {
  const names = new Map(guestsOf(order));
  const nameOf = ({ id }: Guest): string => names.get(id) ?? '';
  const answersOf = (guest: Guest): string[] =>
    guest.inputFields.map(
      ({ fieldId, value }) =>
        `${questionsFor(order, guest).find((it) => it.fieldId === fieldId)?.name ?? fieldId}: ${value}`,
    );
  const office = { needs: 'manageOrders', when: isOpen(order) } as const;
  return (
    <Card
      title="Guests"
      actions={[{ ...office, label: 'Add a guest', run: () => addGuest(order) }]}
    >
      <Table
        rows={order.participants}
        empty={['Nobody travels']}
        columns={[
          {
            title: 'Name',
            cell: (it) => (
              <>
                {nameOf(it)} {it.admittedAt && <Tag tone="good">Checked in</Tag>}
                {it.noShowAt && <Tag tone="bad">No-show</Tag>}{' '}
                {it.needsWaiver && <Tag tone="note">No waiver</Tag>}{' '}
                {it.missingAnswers.length > 0 && <Tag tone="note">Answers missing</Tag>}
                <Small>{[it.phone, ...answersOf(it)].filter(Boolean).join(' · ')}</Small>
              </>
            ),
          },
          { title: 'Type', cell: (it) => inWords(it.type) },
        ]}
        menu={{
          nameOf,
          actionsOf: (it) => [
            { ...office, label: 'Edit', run: () => edit(order, it) },
            { ...office, label: 'Change the type', run: () => changeType(order, it) },
            {
              ...office,
              label: 'Remove',
              isDanger: true,
              run: () => removeGuest(order, it.id, nameOf(it)),
            },
          ],
        }}
      />
    </Card>
  );
}
