// What can be done to an order as a whole.
import type { ReactNode } from 'react';
import { read, send } from '../../api/data.ts';
import { graphql, type Input } from '../../api/graphql.ts';
import type { Action } from '../../kit/actions.tsx';
import { ask } from '../../kit/ask.tsx';
import type { Option } from '../../kit/field.tsx';
import { languageName, money, signOf, unsigned } from '../../kit/format.ts';
import { tell } from '../../kit/problem.ts';
import { LANGUAGES, NOTIFY } from '../choices.ts';
import { CONTACT_FIELDS } from '../clients/contact-fields.ts';
import { changePickup, move } from './changes.tsx';
import { isOpen, type Order } from './order-data.ts';
import { PREVIEW, PreviewBox, usePreview } from './preview.tsx';

const PREVIEW_CANCELLATION = graphql(
  `query PreviewCancellation($id: ID!, $fee: Decimal, $byPolicy: Boolean) {
    preview: previewCancellation(id: $id, fee: $fee, byPolicy: $byPolicy) { ...Preview }
  }`,
  [PREVIEW],
);
const CANCEL = graphql(`
  mutation Cancel($id: ID!, $reason: String, $fee: Decimal, $byPolicy: Boolean, $notify: Boolean) {
    cancelOrder(id: $id, reason: $reason, fee: $fee, byPolicy: $byPolicy, notify: $notify) { id }
  }
`);
const UPDATE = graphql(
  `mutation UpdateOrder($id: ID!, $input: OrderChanges!) { updateOrder(id: $id, input: $input) { id } }`,
);
const CONFIRM = graphql(`mutation Confirm($id: ID!) { confirmOrder(id: $id) { id } }`);
const CHECK_OUT = graphql(
  `mutation CheckOut($id: ID!) { checkOutOrder(id: $id, confirm: true) { id } }`,
);
const TICKETS = graphql(`mutation IssueTickets($id: ID!) { issueTickets(id: $id) { id } }`);
const UNLOCK = graphql(`mutation Unlock($id: ID!) { unlockOrder(id: $id) { id } }`);
const MAILS = graphql(
  `query Resendable($orderId: ID!) { resendableMails(input: { orderId: $orderId }) { code name } }`,
);
const RESEND = graphql(
  `mutation Resend($input: ResendMailInput!) { resendMail(input: $input) { recipient } }`,
);

type Cancellation = { keeps: string; fee: string | null; reason: string | null; notify: boolean };

const feeOf = ({ keeps, fee }: Cancellation): { fee?: string | null; byPolicy?: boolean } =>
  keeps === 'policy' ? { byPolicy: true } : { fee };

function CancellationPreview({ id, values }: { id: string; values: Cancellation }): ReactNode {
  return (
    <PreviewBox
      part={usePreview(PREVIEW_CANCELLATION, { id, ...feeOf(values) })}
      factsOf={({ cancellationFee, balance }) => [
        ['You keep', money(cancellationFee)],
        [
          signOf(balance) > 0 ? 'The guest owes' : 'Due back',
          <b key="due">{money(unsigned(balance))}</b>,
        ],
      ]}
    />
  );
}

function cancel({ id, code, total }: Order): void {
  const options: Option[] = [
    ['nothing', 'Nothing'],
    ['policy', 'What the cancellation terms say'],
    ['fee', 'An amount'],
  ];
  ask<Cancellation>({
    title: `Cancel ${code}`,
    says: 'Its places are freed and its tickets are void. This cannot be undone. Money goes back only once you refund it.',
    fields: ({ keeps }) => [
      { name: 'keeps', label: 'Keep as a fee', required: true, options },
      {
        name: 'fee',
        label: `Fee (${total.currency})`,
        kind: 'amount',
        required: true,
        when: keeps === 'fee',
      },
      { name: 'reason', label: 'Reason' },
      NOTIFY,
    ],
    initial: { keeps: 'nothing', notify: true },
    preview: (values) => values && <CancellationPreview id={id} values={values} />,
    button: 'Cancel the order',
    isDanger: true,
    done: 'The order is cancelled.',
    submit: (values) =>
      send(CANCEL, { id, reason: values.reason, notify: values.notify, ...feeOf(values) }),
  });
}

export function editContact({
  id,
  contact,
  language: now,
  customerReference: reference,
}: Order): void {
  const languages: Option[] = LANGUAGES.some(([it]) => it === now)
    ? LANGUAGES
    : [...LANGUAGES, [now, languageName(now)]];
  ask<Input<'ClientInput'> & Pick<Input<'OrderChanges'>, 'language' | 'customerReference'>>({
    title: 'Edit the buyer',
    fields: [
      ...CONTACT_FIELDS.map((it) =>
        it.name === 'email' ? { ...it, required: contact.hasEmail } : it,
      ),
      { name: 'language', label: 'Language', required: true, isHalf: true, options: languages },
      { name: 'customerReference', label: "Buyer's reference", isHalf: true },
    ],
    initial: {
      ...contact,
      email: contact.hasEmail ? contact.email : '',
      language: now,
      customerReference: reference,
    },
    button: 'Save',
    submit(
      { language: _, customerReference: __, ...typed },
      { changed: { language, customerReference, ...rest } },
    ) {
      const edited =
        Object.keys(rest).length > 0
          ? { ...typed, email: typed.email ?? contact.email }
          : undefined;
      return send(UPDATE, { id, input: { language, customerReference, contact: edited } });
    },
  });
}

async function resend({ id: orderId }: Order): Promise<void> {
  const { resendableMails } = await read(MAILS, { orderId });
  if (resendableMails.length === 0)
    return tell('There is no mail to send, or no address to send it to.');
  ask<{ code: string }>({
    title: 'Send a mail again',
    says: 'It is written anew, from how the order stands now.',
    fields: [
      {
        name: 'code',
        label: 'Mail',
        required: true,
        options: [...new Map(resendableMails.map((it) => [it.code, it.name]))],
      },
    ],
    initial: resendableMails[0],
    button: 'Send',
    async submit({ code }) {
      const { resendMail } = await send(RESEND, { input: { orderId, code } });
      tell(`It is on its way to ${resendMail.map((it) => it.recipient).join(', ')}.`);
    },
  });
}

export function orderActions(order: Order): Action[] {
  const { id, status } = order;
  const travels = isOpen(order) && Boolean(order.departureId);
  return [
    {
      label: 'Confirm without payment',
      needs: 'manageOrders',
      when: status === 'PENDING',
      run: () => send(CONFIRM, { id }),
    },
    {
      label: 'Confirm the draft',
      needs: 'manageOrders',
      when: status === 'DRAFT',
      run: () => send(CHECK_OUT, { id }),
    },
    {
      label: 'Issue the tickets',
      needs: 'manageOrders',
      when: order.awaitsTickets && status === 'CONFIRMED',
      run: () => send(TICKETS, { id }),
    },
    {
      label: 'Unlock',
      needs: 'manageOrders',
      when: status === 'LOCKED',
      run: () => send(UNLOCK, { id }),
    },
    {
      label: 'Move to another departure',
      needs: 'manageOrders',
      when: travels,
      run: () => move(order),
    },
    {
      label: 'Change the pick-up',
      needs: 'manageOrders',
      when: travels && Boolean(order.trip?.pickups.length),
      run: () => changePickup(order),
    },
    { label: 'Send a mail again', needs: 'runActions', run: () => resend(order) },
    {
      label: 'Cancel the order',
      needs: 'cancelOrder',
      when: isOpen(order),
      isDanger: true,
      run: () => cancel(order),
    },
  ];
}
