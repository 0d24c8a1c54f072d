// From what is typed into a form to what the API takes.
import { ApiError } from '../api/request.ts';
import type { Field } from './field.tsx';

type Typed = Record<string, unknown>;

/** 12,50 is 12.50. Whether 12.500 is twelve or twelve thousand, only its writer knows. */
function amountOf(text: string, name: string): string {
  const plain = text.replace(/\s/g, '').replace('−', '-');
  if (/^-?\d+([.,](\d{1,2}|\d{4,}))?$|^-?0[.,]\d{3}$/.test(plain)) return plain.replace(',', '.');
  const message = 'Write a number with no thousands separator, such as 12500 or 12.50.';
  throw new ApiError('INVALID_INPUT', message, name);
}

function valueFor({ kind, name }: Field<Typed>, typed: unknown): unknown {
  if (kind === 'toggle') return Boolean(typed);
  if (kind === 'several') return typed ?? [];
  if (kind === 'words')
    return Array.isArray(typed)
      ? typed
      : (String(typed ?? '').match(/[^,\s]([^,]*[^,\s])?/g) ?? []);
  if (typeof typed !== 'string') return typed ?? null;
  if (typed.trim() === '') return null;
  if (kind === 'amount') return amountOf(typed, name);
  return kind === 'number' ? Number(typed) : typed;
}

/** Throws for the first field that cannot be sent. One that nobody touched goes as it came. */
export function valuesOf(fields: Field<Typed>[], typed: Typed, initial: Typed): Typed {
  const entries = fields.map((field) => {
    const { name, required, kind } = field;
    const isKept = kind === 'amount' && typed[name] && typed[name] === initial[name];
    const value = isKept ? typed[name] : valueFor(field, typed[name]);
    if (required && value === null) throw new ApiError('INVALID_INPUT', 'This is required.', name);
    return [name, value];
  });
  return Object.fromEntries(entries);
}

export function changedIn(fields: Field<Typed>[], typed: Typed, initial: Typed): string[] {
  const textOf = (value: unknown): string => String(value || (value === 0 ? 0 : ''));
  return fields.flatMap(({ name }) => (textOf(typed[name]) === textOf(initial[name]) ? [] : name));
}

/** The server names `input.client.email` or `tripIds[2]`, and a form `email` or `tripIds`. */
export function fieldAtFault(fields: Field<Typed>[], { field = '' }: ApiError): string | undefined {
  const steps = field.match(/[a-z]\w*/gi)?.reverse() ?? [];
  return [field, ...steps].find((step) => fields.some(({ name }) => name === step));
}
