// An order's invoices, and the files that staff have put on it.
import type { ReactNode } from 'react';
import { read, send } from '../../api/data.ts';
import { graphql, type Input } from '../../api/graphql.ts';
import type { Action } from '../../kit/actions.tsx';
import { ask } from '../../kit/ask.tsx';
import { base64Of, bytesOf, download } from '../../kit/files.ts';
import { day, inWords, money } from '../../kit/format.ts';
import { Card, Out } from '../../kit/page.tsx';
import { Table } from '../../kit/table.tsx';
import type { Order } from './order-data.ts';

const INVOICE = graphql(
  `mutation IssueInvoice($input: InvoiceInput!) { issueInvoice(input: $input) { id } }`,
);
const CREDIT = graphql(
  `mutation IssueCreditNote($input: CreditNoteInput!) { issueCreditNote(input: $input) { id } }`,
);
const UPLOAD = graphql(
  `mutation AddFile($input: OrderFileInput!) { addOrderFile(input: $input) { id } }`,
);
const DELETE = graphql(`mutation DeleteFile($id: ID!) { deleteOrderFile(id: $id) { id } }`);
const CONTENT = graphql(`query FileContent($id: ID!) { orderFileContent(id: $id) }`);

function invoice({ id: orderId, customerReference }: Order): void {
  ask<Omit<Input<'InvoiceInput'>, 'orderId'>>({
    title: 'Issue an invoice',
    says: 'It bills all that is not yet invoiced. An invoice cannot be changed or deleted, only credited.',
    fields: [
      { name: 'customerReference', label: "Buyer's reference", isHalf: true },
      { name: 'dueOn', label: 'Due', kind: 'day', isHalf: true },
      { name: 'note', label: 'Note on the invoice', kind: 'long' },
    ],
    initial: { customerReference },
    button: 'Issue',
    submit: (values) => send(INVOICE, { input: { ...values, orderId } }),
  });
}

function credit(invoiceId: string, number: string): void {
  ask<{ amount: string | null; note: string | null }>({
    title: `Credit ${number}`,
    says: 'A credit note cannot be changed or deleted. It moves no money.',
    fields: [
      {
        name: 'amount',
        label: 'Amount',
        kind: 'amount',
        help: 'Left empty: all that is not credited yet.',
      },
      { name: 'note', label: 'Note' },
    ],
    button: 'Issue the credit note',
    submit: (values) => send(CREDIT, { input: { ...values, invoiceId } }),
  });
}

function upload({ id: orderId }: Order): void {
  ask<{ content: File }>({
    title: 'Add a file',
    fields: [{ name: 'content', label: 'File', kind: 'file', required: true }],
    button: 'Add',
    submit: async ({ content: file }) =>
      send(UPLOAD, {
        input: {
          orderId,
          filename: file.name,
          contentType: file.type || null,
          content: await base64Of(file),
        },
      }),
  });
}

function remove(id: string, name: string): void {
  ask({
    title: `Delete ${name}`,
    says: 'It cannot be brought back.',
    button: 'Delete',
    isDanger: true,
    submit: () => send(DELETE, { id }),
  });
}

type Paper = { id: string; name: string; url?: string | null; detail: string; actions: Action[] };

export function Papers({ of: order }: { of: Order }): ReactNode {
  const rows: Paper[] = [
    ...(order.invoices ?? []).map(
      (it): Paper => ({
        id: it.id,
        name: `${inWords(it.kind)} ${it.number}`,
        url: it.pdfUrl,
        detail: `${day(it.issuedOn)} · ${money(it.total)}`,
        actions: [
          {
            label: 'Credit',
            needs: 'manageInvoices',
            when: it.kind === 'INVOICE',
            run: () => credit(it.id, it.number),
          },
        ],
      }),
    ),
    ...(order.files ?? []).map(
      ({ id, filename: name, size }): Paper => ({
        id,
        name,
        detail: `${Math.ceil(size / 1000).toLocaleString()} kB`,
        actions: [
          {
            label: 'Download',
            run: async () =>
              download(name, bytesOf((await read(CONTENT, { id })).orderFileContent)),
          },
          { label: 'Delete', needs: 'manageOrders', isDanger: true, run: () => remove(id, name) },
        ],
      }),
    ),
  ];
  return (
    <Card
      title="Invoices and files"
      actions={[
        { label: 'Issue an invoice', needs: 'manageInvoices', run: () => invoice(order) },
        { label: 'Add a file', needs: 'manageOrders', run: () => upload(order) },
      ]}
    >
      <Table
        rows={rows}
        empty={['None yet']}
        columns={[
          { title: 'Name', cell: ({ name, url }) => (url ? <Out href={url}>{name}</Out> : name) },
          { title: 'Details', isNumber: true, cell: (it) => it.detail },
        ]}
        menu={{ nameOf: (it) => it.name, actionsOf: (it) => it.actions }}
      />
    </Card>
  );
}
