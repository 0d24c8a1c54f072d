// One input of a form. Its value is what the API takes, or null while it is empty.
import { Checkbox, Input, NativeSelect, SimpleGrid, Textarea, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';

export type Option = [value: string, label: string];

/** By kind, the attributes of an `<input>`. */
const INPUTS = {
  text: {},
  email: { type: 'email' },
  phone: { type: 'tel' },
  password: { type: 'password' },
  number: { type: 'number' },
  amount: { inputMode: 'decimal' },
  day: { type: 'date' },
  dayAndTime: { type: 'datetime-local' },
  /** Words with commas between them. */
  words: {},
} as const;

export interface Field<Values> {
  name: keyof Values & string;
  label: string;
  /** Default: text, or with `options` a choice of one. */
  kind?: keyof typeof INPUTS | 'long' | 'toggle' | 'several' | 'file';
  options?: Option[];
  /** What the empty choice is called. */
  none?: string;
  help?: string;
  required?: boolean;
  /** Two such stand side by side. */
  isHalf?: boolean;
  isThird?: boolean;
  startsRow?: boolean;
  when?: boolean;
  autoComplete?: string;
}

interface Props {
  field: Field<Record<string, unknown>>;
  value: unknown;
  error?: string;
  isFirst?: boolean;
  onChange(value: unknown): void;
}

export function FieldInput({ field, value, error, isFirst, onChange }: Props): ReactNode {
  const { kind = 'text', label, help: description, options, required, name, none } = field;
  const common = {
    label,
    description,
    error,
    name,
    'data-autofocus': isFirst || undefined,
    'aria-required': required,
  };
  const typed = {
    ...common,
    value: Array.isArray(value) ? value.join(', ') : String(value ?? ''),
    onChange: (event: { target: { value: string } }) => onChange(event.target.value),
  };
  if (kind === 'toggle')
    return (
      <Checkbox
        {...common}
        checked={Boolean(value)}
        onChange={(it) => onChange(it.target.checked)}
      />
    );
  if (kind === 'several')
    return (
      <Checkbox.Group
        {...{ label, description, error, onChange }}
        value={(value ?? []) as string[]}
      >
        <SimpleGrid cols={{ base: 1, xs: 2 }} spacing={6} mt={6}>
          {options?.map(([id, text]) => (
            <Checkbox key={id} value={id} label={text} />
          ))}
        </SimpleGrid>
      </Checkbox.Group>
    );
  if (kind === 'file')
    return (
      <Input.Wrapper {...{ label, description, error }} id={name}>
        <input
          id={name}
          type="file"
          className="file"
          onChange={(it) => onChange(it.target.files?.[0])}
        />
      </Input.Wrapper>
    );
  if (options) {
    const isOpen = !required || !options.some(([id]) => id === value);
    const all = [...(isOpen ? [['', none ?? (required ? 'Choose…' : 'None')]] : []), ...options];
    return (
      <NativeSelect
        {...typed}
        data={all.map(([id = '', text = '']) => ({ value: id, label: text }))}
      />
    );
  }
  if (kind === 'long') return <Textarea {...typed} rows={4} resize="vertical" />;
  return <TextInput {...typed} {...INPUTS[kind]} autoComplete={field.autoComplete ?? 'off'} />;
}
