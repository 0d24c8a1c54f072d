import { ActionIcon, Button, Group, TextInput } from '@mantine/core';
import { ChevronLeft, ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { useAddress } from '../../kit/filters.tsx';
import { addDays, today } from '../../kit/format.ts';

/** The day in the address, and the buttons that move it by `step` days. */
export function useDay(step: number): [day: string, picker: ReactNode] {
  const [address, choose] = useAddress();
  const isDay = (it = ''): boolean => /^2[01]\d\d-\d\d-\d\d$/.test(it) && Date.parse(it) > 0;
  const day = isDay(address.day) ? (address.day as string) : today();
  const arrow = (by: number, label: string, Icon: typeof ChevronLeft): ReactNode => (
    <ActionIcon
      variant="default"
      size={36}
      aria-label={label}
      onClick={() => choose({ day: addDays(day, by) })}
    >
      <Icon size={16} />
    </ActionIcon>
  );
  const picker = (
    <Group gap={6}>
      {arrow(-step, 'Earlier', ChevronLeft)}
      <TextInput
        type="date"
        aria-label="Day"
        value={address.day ?? day}
        onChange={(it) => choose({ day: it.target.value })}
      />
      {arrow(step, 'Later', ChevronRight)}
      {day !== today() && (
        <Button variant="default" onClick={() => choose({ day: '' })}>
          Today
        </Button>
      )}
    </Group>
  );
  return [day, picker];
}
