// The parts that every screen is laid out with.
import { Anchor, Group, Paper, Stack, Text, Title } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import { Fragment, type ReactNode } from 'react';
import { Link } from 'wouter';
import { type Action, Actions } from './actions.tsx';

interface PageProps {
  title: string;
  /** One line below the title. */
  about?: ReactNode;
  badges?: ReactNode;
  back?: [label: string, to: string];
  actions?: Action[];
  more?: Action[];
  children: ReactNode;
}

export function Page({
  title,
  about,
  badges,
  back,
  actions,
  more,
  children,
}: PageProps): ReactNode {
  useDocumentTitle(`${title} · Waypost`);
  return (
    <Stack gap="md">
      <Group justify="space-between" align="flex-end" gap="sm">
        <div>
          {back && <To href={back[1]}>← {back[0]}</To>}
          <Group gap="xs">
            <Title order={1}>{title}</Title>
            {badges}
          </Group>
          {about && (
            <Text c="dimmed" size="sm">
              {about}
            </Text>
          )}
        </div>
        <Actions actions={actions} more={more} />
      </Group>
      {children}
    </Stack>
  );
}

export function Card(props: {
  title?: string;
  actions?: Action[];
  children: ReactNode;
}): ReactNode {
  const { title, actions, children } = props;
  return (
    <Paper component="section" aria-label={title} withBorder className="card">
      {title && (
        <Group justify="space-between" gap="xs" px="md" py={8} mih={46} className="card-head">
          <Title order={2}>{title}</Title>
          <Actions actions={actions} size="xs" />
        </Group>
      )}
      {children}
    </Paper>
  );
}

/** The main thing, and beside it what is known about it. On a phone, below it. */
export function Columns({ aside, children }: { aside: ReactNode; children: ReactNode }): ReactNode {
  return (
    <div className="columns">
      <Stack gap="md">{children}</Stack>
      <Stack gap="md">{aside}</Stack>
    </div>
  );
}

export type Fact = [label: string, value: ReactNode];

/** Leaves out those that have no value. `isSums` aligns them to the right. */
export function Facts({ of, isSums }: { of: Fact[]; isSums?: boolean }): ReactNode {
  const rows = of.filter(([, value]) => value || value === 0);
  return (
    <dl className={isSums ? 'facts sums' : 'facts'}>
      {rows.map(([label, value], at) => (
        <Fragment key={String(at)}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </Fragment>
      ))}
    </dl>
  );
}

export function Figures({ of }: { of: Fact[] }): ReactNode {
  return (
    <dl className="figures">
      {of.map(([label, value]) => (
        <Paper withBorder key={label} px="md" py="sm">
          <dt>{label}</dt>
          <dd>{value}</dd>
        </Paper>
      ))}
    </dl>
  );
}

export function To({ href, children }: { href: string; children: ReactNode }): ReactNode {
  return (
    <Anchor component={Link} href={href} size="sm" fw={500}>
      {children}
    </Anchor>
  );
}

/** To a guest's page, in a tab of its own. */
export function Out({ href, children }: { href: string; children: ReactNode }): ReactNode {
  return (
    <Anchor href={href} target="_blank" rel="noreferrer" size="sm" fw={500}>
      {children}
    </Anchor>
  );
}

export function Small({ children }: { children: ReactNode }): ReactNode {
  return children ? <div className="small">{children}</div> : null;
}
