// A change to an order is previewed, and made only at the total that was seen.
import { type ReactNode, useEffect, useEffectEvent } from 'react';
import { send } from '../../api/data.ts';
import { graphql, type Input } from '../../api/graphql.ts';
import { ask } from '../../kit/ask.tsx';
import type { Field } from '../../kit/field.tsx';
import type { FormProps } from '../../kit/form.tsx';
import { NOTIFY } from '../choices.ts';
import type { Order } from './order-data.ts';
import { changeFacts, PREVIEW, PreviewBox, usePreview } from './preview.tsx';

const PREVIEW_CHANGE = graphql(
  `query PreviewChange($input: OrderChangeInput!) { preview: previewOrderChange(input: $input) { ...Preview } }`,
  [PREVIEW],
);
const CHANGE = graphql(
  `mutation ChangeOrder($input: OrderChangeInput!) { changeOrder(input: $input) { id } }`,
);
export type Change = Omit<Input<'OrderChangeInput'>, 'orderId'>;
type Agreed = Pick<Change, 'notify' | 'override' | 'expectedTotal'>;

function ChangePreview(props: {
  input: Input<'OrderChangeInput'>;
  agreed: Agreed;
  keep(more: Agreed): void;
}): ReactNode {
  const part = usePreview(PREVIEW_CHANGE, { input: props.input });
  const seen = useEffectEvent((expectedTotal?: string) => props.keep({ expectedTotal }));
  const total = part.data?.preview.total.amount;
  useEffect(() => seen(total), [total]);
  return (
    <PreviewBox
      part={part}
      factsOf={changeFacts}
      overrides={props.agreed.override}
      override={(override) => props.keep({ override })}
    />
  );
}

export function askChange<Values>(
  { id: orderId }: Order,
  form: Pick<FormProps<Values>, 'says' | 'initial' | 'isDanger'> & {
    title: string;
    fields?: Field<Values>[];
  },
  changeOf: (values: Values) => Change,
): void {
  ask<Values & Agreed>({
    ...form,
    fields: [...(form.fields ?? []), NOTIFY] as Field<Values & Agreed>[],
    initial: { notify: true, ...form.initial } as object,
    preview: (values, keep) =>
      values && (
        <ChangePreview
          input={{ orderId, ...changeOf(values) }}
          agreed={values}
          keep={keep as (more: Agreed) => void}
        />
      ),
    button: form.title,
    done: 'The order has been changed.',
    submit(values, { idempotencyKey }) {
      const { notify, override, expectedTotal } = values;
      const { adjust, ...change } = changeOf(values);
      return send(CHANGE, {
        input: {
          orderId,
          ...change,
          adjust: adjust && { ...adjust, idempotencyKey },
          notify,
          override,
          expectedTotal,
        },
      });
    },
  });
}
