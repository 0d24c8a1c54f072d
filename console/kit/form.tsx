// A form: a list of fields, and what to do with their values.
import { Alert, Button, Group, Stack, Text } from '@mantine/core';
import { type ReactNode, useRef, useState } from 'react';
import { ApiError } from '../api/request.ts';
import { useBusy } from './actions.tsx';
import { type Field, FieldInput } from './field.tsx';
import { besideField, wordsFor } from './problem.ts';
import { changedIn, fieldAtFault, valuesOf } from './values.ts';

type Typed = Record<string, unknown>;

export interface Submission<Values> {
  /** Only what the user changed, so that a field nobody touched never blocks a save. */
  changed: Partial<Values>;
  /** The same for every try until one succeeds, so that a lost answer makes nothing twice. */
  idempotencyKey: string;
}

export interface FormProps<Values> {
  /** What it will do, where that is not plain or cannot be undone. */
  says?: ReactNode;
  fields?: Field<Values>[] | ((typed: Partial<Values>) => Field<Values>[]);
  initial?: { [Name in keyof Values]?: unknown };
  /** Stands above the button. `values` is undefined while a field is not in order. */
  preview?(values: Values | undefined, keep: (more: Partial<Values>) => void): ReactNode;
  button: string;
  isDanger?: boolean;
  submit(values: Values, submission: Submission<Values>): Promise<unknown>;
}

/** `crypto.randomUUID` is missing over plain HTTP. */
export const newKey = (): string =>
  [...crypto.getRandomValues(new Uint32Array(4))].map((it) => it.toString(36)).join('-');

export function useForm<Values>(props: Pick<FormProps<Values>, 'fields' | 'initial' | 'submit'>): {
  inputs: ReactNode;
  problem: ReactNode;
  /** As they stand, whether in order or not. */
  typed: Typed;
  values: Values | undefined;
  keep(more: Partial<Values>): void;
  isBusy: boolean;
  onSubmit(event: { preventDefault(): void; currentTarget: HTMLFormElement }): void;
} {
  const initial = (props.initial ?? {}) as Typed;
  const [edits, setEdits] = useState<Typed>({});
  const [kept, setKept] = useState<Partial<Values>>({});
  const [error, setError] = useState<unknown>();
  const [isBusy, run] = useBusy();
  const key = useRef(newKey());
  const typed = { ...initial, ...edits };
  const listed =
    typeof props.fields === 'function' ? props.fields(typed as Partial<Values>) : props.fields;
  const fields = (listed ?? []).filter(({ when = true }) => when) as Field<Typed>[];
  const read = (): Values => ({ ...valuesOf(fields, typed, initial), ...kept }) as Values;
  const faultOf = (it: unknown): string | undefined =>
    it instanceof ApiError ? fieldAtFault(fields, it) : undefined;

  async function submit(form: HTMLFormElement): Promise<void> {
    try {
      const values = read();
      const changed = changedIn(fields, typed, initial).map((it) => [it, (values as Typed)[it]]);
      await props.submit(values, {
        changed: Object.fromEntries(changed),
        idempotencyKey: key.current,
      });
      key.current = newKey();
      setError(undefined);
      setEdits({});
    } catch (failure) {
      setError(failure);
      form.querySelector<HTMLElement>(`[name="${CSS.escape(faultOf(failure) ?? '')}"]`)?.focus();
    }
  }

  let values: Values | undefined;
  try {
    values = read();
  } catch {
    // The field says what is wrong with it once the form is sent.
  }
  const inputs = fields.map((field, at) => (
    <div
      key={field.name}
      className={[field.isHalf && 'half', field.isThird && 'third', field.startsRow && 'first']
        .filter(Boolean)
        .join(' ')}
    >
      <FieldInput
        field={field}
        value={typed[field.name]}
        isFirst={at === 0}
        error={faultOf(error) === field.name ? besideField(error as ApiError) : undefined}
        onChange={(value) => setEdits((before) => ({ ...before, [field.name]: value }))}
      />
    </div>
  ));
  return {
    inputs: inputs.length > 0 && <div className="fields">{inputs}</div>,
    problem: Boolean(error) && !faultOf(error) && <Alert color="red">{wordsFor(error)}</Alert>,
    typed,
    values,
    keep: (more) => setKept((before) => ({ ...before, ...more })),
    isBusy,
    onSubmit(event) {
      event.preventDefault();
      const form = event.currentTarget;
      void run(() => submit(form));
    },
  };
}

export function Form<Values>(props: FormProps<Values> & { beside?: ReactNode }): ReactNode {
  const { inputs, problem, values, keep, isBusy, onSubmit } = useForm(props);
  return (
    <form noValidate onSubmit={onSubmit}>
      <Stack gap="md">
        {props.says && (
          <Text component="div" size="sm">
            {props.says}
          </Text>
        )}
        {inputs}
        {props.preview?.(values, keep)}
        {problem}
        <Group justify="flex-end" gap="xs">
          {props.beside}
          <Button type="submit" color={props.isDanger ? 'red.9' : undefined} aria-busy={isBusy}>
            {props.button}
          </Button>
        </Group>
      </Stack>
    </form>
  );
}
