// What can be done on a screen. The user sees only what their role allows.
import { ActionIcon, Button, type ButtonProps, Group, Menu } from '@mantine/core';
import { ChevronDown, Ellipsis } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import { Link } from 'wouter';
import type { Permission } from '../api/graphql.ts';
import { may } from '../api/session.ts';
import { tellFailure } from './problem.ts';

export interface Action {
  label: string;
  needs?: Permission | Permission[];
  /** False hides it, as where the record's status rules it out. */
  when?: boolean;
  isPrimary?: boolean;
  isDanger?: boolean;
  /** A screen to go to, or else something to `run`. */
  to?: string;
  run?(): unknown;
}

export const allowed = (actions: Action[] = []): Action[] =>
  actions.filter(({ needs = [], when = true }) => when && may(...[needs].flat()));

/** Runs one thing at a time, so that a double click does nothing twice. */
export function useBusy(): [isBusy: boolean, run: (work: () => unknown) => Promise<void>] {
  const [isBusy, setBusy] = useState(false);
  const running = useRef(false);
  async function run(work: () => unknown): Promise<void> {
    if (running.current) return;
    running.current = true;
    setBusy(true);
    try {
      await work();
    } catch (error) {
      tellFailure(error);
    } finally {
      running.current = false;
      setBusy(false);
    }
  }
  return [isBusy, run];
}

export function ActionButton({ action, ...rest }: { action: Action } & ButtonProps): ReactNode {
  const [isBusy, run] = useBusy();
  const { label, to, isPrimary } = action;
  const look = { variant: isPrimary ? 'filled' : 'default', children: label, ...rest };
  if (to) return <Button component={Link} href={to} {...look} />;
  return <Button {...look} aria-busy={isBusy} onClick={() => run(() => action.run?.())} />;
}

/** `label` names a row's menu, which is only an icon. */
export function ActionMenu({ actions, label }: { actions: Action[]; label?: string }): ReactNode {
  const [, run] = useBusy();
  const shown = allowed(actions);
  if (shown.length === 0) return null;
  return (
    <Menu position="bottom-end" shadow="md" withInitialFocusPlaceholder={false}>
      <Menu.Target>
        {label ? (
          <ActionIcon variant="subtle" color="gray" aria-label={label}>
            <Ellipsis size={16} />
          </ActionIcon>
        ) : (
          <Button variant="default" rightSection={<ChevronDown size={14} />}>
            More
          </Button>
        )}
      </Menu.Target>
      <Menu.Dropdown>
        {shown.map((it) => (
          <Menu.Item
            key={it.label}
            c={it.isDanger ? 'red.9' : undefined}
            onClick={() => run(() => it.run?.())}
          >
            {it.label}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}

export function Actions(props: { actions?: Action[]; more?: Action[]; size?: 'xs' }): ReactNode {
  return (
    <Group gap="xs">
      {allowed(props.actions).map((it) => (
        <ActionButton key={it.label} action={it} size={props.size} />
      ))}
      <ActionMenu actions={props.more ?? []} />
    </Group>
  );
}
