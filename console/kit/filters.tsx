// A list's filters, which are kept in the address.
import { Group } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import { type Field, FieldInput } from './field.tsx';

type Chosen<Name extends string> = Partial<Record<Name, string>>;

export function useAddress(): [chosen: Chosen<string>, choose: (changes: Chosen<string>) => void] {
  const [params, setParams] = useSearchParams();
  function choose(changes: Chosen<string>): void {
    const all = Object.entries({ ...Object.fromEntries(params), ...changes });
    setParams(
      all.filter((it): it is [string, string] => Boolean(it[1])),
      { replace: true },
    );
  }
  return [Object.fromEntries(params), choose];
}

/** What is chosen lags a moment behind the typing. */
export function useFilters<Name extends string>(
  fields: Field<Record<Name, string>>[],
  defaults: Chosen<NoInfer<Name>> = {},
): [chosen: Chosen<Name>, bar: ReactNode] {
  const [address, choose] = useAddress();
  const typed: Chosen<string> = { ...defaults, ...address };
  const [settled] = useDebouncedValue(JSON.stringify(typed), 200);
  const bar = (
    <Group component="search" aria-label="Filters" gap="xs" align="flex-end" className="filters">
      {fields
        .filter(({ when = true }) => when)
        .map((field) => (
          <FieldInput
            key={field.name}
            field={{ none: 'Any', ...field }}
            value={typed[field.name]}
            onChange={(value) => choose({ [field.name]: String(value || '') })}
          />
        ))}
    </Group>
  );
  return [JSON.parse(settled), bar];
}

/** For a filter that takes a list. */
export const listOf = <T extends string>(value?: string): T[] | null =>
  value ? [value as T] : null;
