import { NavLink } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { isOpenToUser, type MenuEntry, ROUTES, SECTIONS } from '../routes.ts';

const LOOK = { py: 5, style: { borderRadius: 6 } };

export function Navigation(): ReactNode {
  const [location] = useLocation();
  const entries = ROUTES.filter(isOpenToUser).flatMap(({ path, menu }) =>
    menu ? { path, ...menu } : [],
  );
  const isCurrent = (path: string): boolean => location === path || location.startsWith(`${path}/`);
  const link = ({ path, label, Icon }: MenuEntry & { path: string }): ReactNode => (
    <NavLink
      key={path}
      component={Link}
      href={path}
      label={label}
      leftSection={Icon && <Icon size={16} />}
      aria-current={isCurrent(path) ? 'page' : undefined}
      {...LOOK}
    />
  );
  return (
    <>
      {entries.filter(({ section }) => !section).map(link)}
      {Object.entries(SECTIONS).map(([name, Icon]) => {
        const own = entries.filter(({ section }) => section === name);
        return (
          own.length > 0 && (
            <NavLink
              key={name}
              component="button"
              label={name}
              leftSection={<Icon size={16} />}
              defaultOpened={own.some(({ path }) => isCurrent(path))}
              childrenOffset={28}
              {...LOOK}
            >
              {own.map(link)}
            </NavLink>
          )
        );
      })}
    </>
  );
}
