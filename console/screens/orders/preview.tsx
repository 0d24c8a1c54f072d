// What a sale or a change would come to, and the rules that it would break.
import { Alert, Checkbox, Paper, Stack } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { usePart } from '../../api/data.ts';
import { type Document, graphql, type Input, type ResultOf } from '../../api/graphql.ts';
import { money, signOf, unsigned } from '../../kit/format.ts';
import { type Fact, Facts } from '../../kit/page.tsx';
import { wordsFor } from '../../kit/problem.ts';
import { Loading } from '../../kit/states.tsx';
import { lineName, SUM } from './order-data.ts';

export const PREVIEW = graphql(
  `fragment Preview on OrderPreview {
    total { ...Sum } difference { ...Sum } balance { ...Sum } cancellationFee { ...Sum }
    lineItems { productName variantName total { ...Sum } }
    brokenRules { rule message mayOverride }
  }`,
  [SUM],
);

export type Preview = ResultOf<typeof PREVIEW>;

export type Rule = Input<'OrderRule'>;

/** Asks once the typing has paused. */
export function usePreview<Variables>(
  query: Document<{ preview: Preview }, Variables>,
  variables: NoInfer<Variables> | undefined,
): UseQueryResult<{ preview: Preview }> {
  const [settled] = useDebouncedValue(JSON.stringify(variables ?? null), 150);
  return usePart(query, JSON.parse(settled));
}

export function changeFacts({ total, difference, balance }: Preview): Fact[] {
  const signed = `${signOf(difference) > 0 ? '+' : ''}${money(difference)}`;
  return [
    ['New total', money(total)],
    ['Difference', signOf(difference) === 0 ? 'None' : signed],
    [signOf(balance) < 0 ? 'Due back' : 'Left to pay', <b key="due">{money(unsigned(balance))}</b>],
  ];
}

export function saleFacts({ lineItems, total }: Preview): Fact[] {
  return [
    ...lineItems.map((it): Fact => [lineName(it), money(it.total)]),
    ['Total', <b key="total">{money(total)}</b>],
  ];
}

/** The field that a rule's message starts with is the API's, and means nothing to staff. */
const withoutField = (message: string): string =>
  message.replace(
    /^(?:[\w.[\]]*\.)?(\w+)(?:\[\d+\])?: /,
    (_, name: string) =>
      `${name
        .replace(/Ids?$/, '')
        .replace(/[A-Z]/g, ' $&')
        .toLowerCase()
        .replace(/^(items|pax|bookings|id)$/, 'the booking')
        .replace(/^./, (it) => it.toUpperCase())} `,
  );

export function PreviewBox(props: {
  part: UseQueryResult<{ preview: Preview }>;
  factsOf(preview: Preview): Fact[];
  overrides?: Rule[] | null;
  override?(rules: Rule[]): void;
}): ReactNode {
  const { data, error } = props.part;
  const chosen = props.overrides ?? [];
  if (error)
    return (
      <Alert color="red" role="status">
        {withoutField(wordsFor(error))}
      </Alert>
    );
  if (!data) return <Loading />;
  return (
    <Stack gap="xs" role="status" aria-label="Preview">
      <Paper bg="#f6f8f7">
        <Facts isSums of={props.factsOf(data.preview)} />
      </Paper>
      {data.preview.brokenRules.map(({ rule, message, mayOverride }) => (
        <Alert key={rule} color="red" role="none" py="xs">
          {withoutField(message)}
          {mayOverride && (
            <Checkbox
              mt={6}
              label="Allow it anyway, in my name"
              checked={chosen.includes(rule)}
              onChange={({ target }) =>
                props.override?.(
                  target.checked ? [...chosen, rule] : chosen.filter((it) => it !== rule),
                )
              }
            />
          )}
        </Alert>
      ))}
    </Stack>
  );
}
