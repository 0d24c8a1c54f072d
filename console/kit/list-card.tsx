// A list inside a record, which the API replaces whole: a trip's schedule, a variant's prices.
import type { ReactNode } from 'react';
import { ask } from './ask.tsx';
import type { Field } from './field.tsx';
import type { FormProps } from './form.tsx';
import { Card } from './page.tsx';
import { Table, type TableProps } from './table.tsx';

interface Props<Item> extends Pick<TableProps<Item>, 'columns' | 'empty'> {
  title: string;
  /** Such as "price". */
  noun: string;
  /** As the API takes them. What has no field is saved as it is. */
  items: Item[];
  fields: Field<NoInfer<Item>>[];
  fresh?: FormProps<NoInfer<Item>>['initial'];
  /** What removing one does. */
  removing: string;
  save(items: NoInfer<Item>[]): Promise<unknown>;
  children?: ReactNode;
}

export function ListCard<Item extends object>(props: Props<Item>): ReactNode {
  const { title, noun, items, fields, save } = props;
  const add = (): void =>
    ask<Item>({
      title: `Add a ${noun}`,
      fields,
      initial: props.fresh,
      button: 'Add',
      submit: (item) => save([...items, item]),
    });
  const edit = (item: Item): void =>
    ask<Item>({
      title: `Edit the ${noun}`,
      fields,
      initial: item,
      button: 'Save',
      submit: (_, { changed }) =>
        save(items.map((it) => (it === item ? { ...it, ...changed } : it))),
    });
  const remove = (item: Item): void =>
    ask({
      title: `Remove the ${noun}`,
      says: props.removing,
      button: 'Remove',
      isDanger: true,
      submit: () => save(items.filter((it) => it !== item)),
    });
  return (
    <Card title={title} actions={[{ label: `Add a ${noun}`, run: add }]}>
      <Table
        rows={items}
        columns={props.columns}
        empty={props.empty}
        menu={{
          nameOf: (it) => `${noun} ${items.indexOf(it) + 1}`,
          actionsOf: (it) => [
            { label: 'Edit', run: () => edit(it) },
            { label: 'Remove', isDanger: true, run: () => remove(it) },
          ],
        }}
      />
      {props.children}
    </Card>
  );
}
