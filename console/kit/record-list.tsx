// A short list of records, with one form to add and to edit them.
import { Checkbox } from '@mantine/core';
import type { ReactNode } from 'react';
import { send, usePart } from '../api/data.ts';
import type { Document } from '../api/graphql.ts';
import type { Action } from './actions.tsx';
import { ask } from './ask.tsx';
import type { Field } from './field.tsx';
import { useAddress } from './filters.tsx';
import { Card, Page } from './page.tsx';
import { tell } from './problem.ts';
import { Loaded } from './states.tsx';
import { Tag } from './status.tsx';
import { type Column, Table } from './table.tsx';

interface Props<Row, Values, Changes> {
  title: string;
  /** Such as "promo code". */
  noun: string;
  /** What they are for. */
  about: string;
  query: Document<{ rows: Row[] }, { includeArchived?: boolean | null }>;
  nameOf(row: NoInfer<Row>): string;
  columns: Column<NoInfer<Row>>[];
  fields: (Field<NoInfer<Values>> & { isFixed?: boolean })[];
  /** A new one's first values. */
  fresh?: Partial<NoInfer<Values>>;
  /** Where a row does not have its form's values under the same names. */
  valuesOf?(row: NoInfer<Row>): { [Name in keyof NoInfer<Values>]?: unknown };
  create: Document<unknown, { input: Values }>;
  update: Document<unknown, { id: string; input: Changes }>;
  archive: Document<unknown, { id: string; archived: boolean }>;
  actionsOf?(row: NoInfer<Row>): Action[];
}

export function RecordList<Row extends { id: string; archivedAt: string | null }, Values, Changes>(
  props: Props<Row, Values, Changes>,
): ReactNode {
  const {
    title,
    noun,
    about,
    nameOf,
    fields,
    columns: [first, ...others],
  } = props;
  const [{ archived }, choose] = useAddress();
  const list = usePart(props.query, { includeArchived: Boolean(archived) });

  const add = (): void =>
    ask<Values>({
      title: `Add a ${noun}`,
      fields,
      initial: props.fresh,
      button: 'Add',
      submit: (input) => send(props.create, { input }),
    });

  const edit = (row: Row): void =>
    ask<Values>({
      title: `Edit ${nameOf(row)}`,
      fields: fields.filter(({ isFixed }) => !isFixed),
      initial: { ...row, ...props.valuesOf?.(row) } as object,
      button: 'Save',
      done: 'Saved.',
      submit: (_, { changed }) => send(props.update, { id: row.id, input: changed as Changes }),
    });

  async function archive(row: Row): Promise<void> {
    await send(props.archive, { id: row.id, archived: !row.archivedAt });
    tell(`${nameOf(row)} is ${row.archivedAt ? 'in use again' : 'archived. You can restore it'}.`);
  }

  const actionsOf = (row: Row): Action[] => [
    { label: 'Edit', run: () => edit(row) },
    ...(props.actionsOf?.(row) ?? []),
    { label: row.archivedAt ? 'Restore' : 'Archive', run: () => archive(row) },
  ];
  const named: Column<Row> = {
    title: first?.title ?? '',
    cell: (row) => (
      <>
        <button type="button" className="link" onClick={() => edit(row)}>
          {first?.cell(row)}
        </button>{' '}
        {row.archivedAt && <Tag>Archived</Tag>}
      </>
    ),
  };
  return (
    <Page
      title={title}
      about={about}
      actions={[{ label: `Add a ${noun}`, isPrimary: true, run: add }]}
    >
      <Card>
        <Loaded part={list}>
          {({ rows }) => (
            <Table
              rows={rows}
              columns={[named, ...others]}
              menu={{ nameOf, actionsOf }}
              empty={[`No ${title.toLowerCase()} yet`, 'Add the first with the button above.']}
            />
          )}
        </Loaded>
      </Card>
      <Checkbox
        label="Show archived ones"
        checked={Boolean(archived)}
        onChange={(it) => choose({ archived: it.target.checked ? 'yes' : '' })}
      />
    </Page>
  );
}
