import { Button, Menu } from '@mantine/core';
import { Check, CircleUser } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { graphql } from '../api/graphql.ts';
import { request } from '../api/request.ts';
import { type Session, session, startAnew, switchTo } from '../api/session.ts';
import { nameOf } from '../kit/format.ts';
import { tellFailure } from '../kit/problem.ts';

const LOGOUT = graphql(`mutation Logout { logout }`);

export function UserMenu(): ReactNode {
  const { user, workspace, workspaces } = session.get() as Session;
  return (
    <Menu position="bottom-end" shadow="md" withInitialFocusPlaceholder={false}>
      <Menu.Target>
        <Button variant="subtle" color="dark" fw={500} ml="auto" px="xs" aria-label="Your account">
          <CircleUser size={18} />
          <span className="minor">&ensp;{nameOf(user) || user.email}</span>
        </Button>
      </Menu.Target>
      <Menu.Dropdown mah="80dvh" style={{ overflowY: 'auto' }}>
        {workspaces.length > 1 &&
          workspaces.map(({ slug, name }) => (
            <Menu.Item
              key={slug}
              rightSection={slug === workspace?.slug && <Check size={14} />}
              onClick={() => switchTo(slug)}
            >
              {name}
            </Menu.Item>
          ))}
        {workspaces.length > 1 && <Menu.Divider />}
        <Menu.Item component={Link} href="/account">
          Your account
        </Menu.Item>
        <Menu.Item onClick={() => request(LOGOUT).then(startAnew, tellFailure)}>Log out</Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}
