// The frame around every screen: the menu, the search and the user.
import { AppShell, Burger, Button, Group, Kbd, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { spotlight } from '@mantine/spotlight';
import { Search as SearchIcon } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { Redirect, Route, Switch, useLocation } from 'wouter';
import { may, session } from '../api/session.ts';
import { closeDialog, Dialog } from '../kit/ask.tsx';
import { Page } from '../kit/page.tsx';
import { Awaited, Empty } from '../kit/states.tsx';
import { isOpenToUser, ROUTES } from '../routes.ts';
import { Navigation } from './navigation.tsx';
import { Search } from './search.tsx';
import { UserMenu } from './user-menu.tsx';

function Screens(): ReactNode {
  const open = ROUTES.filter(isOpenToUser);
  return (
    <Switch>
      {open.map(({ path, Screen }) => (
        <Route key={path} path={path} component={Screen} />
      ))}
      <Route path="/">
        <Redirect to={open.find(({ menu }) => menu)?.path ?? '/account'} replace />
      </Route>
      <Route>
        <Page title="Not found">
          <Empty title="There is nothing here">
            The address may be wrong, or your role may not allow this screen.
          </Empty>
        </Page>
      </Route>
    </Switch>
  );
}

export function Shell(): ReactNode {
  const [path] = useLocation();
  const [isMenuOpen, menu] = useDisclosure();
  const { close } = menu;
  // biome-ignore lint/correctness/useExhaustiveDependencies: it runs for each new address.
  useEffect(() => {
    close();
    closeDialog();
    window.scrollTo(0, 0);
  }, [path, close]);
  return (
    <AppShell
      header={{ height: 52 }}
      navbar={{ width: 208, breakpoint: 'sm', collapsed: { mobile: !isMenuOpen } }}
      padding={{ base: 'sm', sm: 'lg' }}
    >
      <AppShell.Header>
        <Group h="100%" px="md" gap="sm" wrap="nowrap">
          <Burger
            opened={isMenuOpen}
            onClick={menu.toggle}
            hiddenFrom="sm"
            size="sm"
            aria-label="Menu"
          />
          <Text fw={700} c="brand.8" truncate w={{ sm: 204 }} flex={{ base: 1, sm: 'none' }}>
            {session.get()?.workspace?.name ?? 'Waypost'}
          </Text>
          {may('viewOrders') && (
            <Button
              variant="default"
              fw={400}
              c="dimmed"
              px="sm"
              justify="flex-start"
              aria-label="Search"
              onClick={spotlight.open}
            >
              <SearchIcon size={15} />
              <Group component="span" visibleFrom="sm" w={300} ml="xs" justify="space-between">
                Search bookings <Kbd size="xs">Ctrl K</Kbd>
              </Group>
            </Button>
          )}
          <UserMenu />
        </Group>
      </AppShell.Header>
      <AppShell.Navbar aria-label="Screens" p="xs" style={{ overflowY: 'auto' }}>
        <Navigation />
      </AppShell.Navbar>
      <AppShell.Main maw={1500}>
        <Awaited key={path}>
          <Screens />
        </Awaited>
      </AppShell.Main>
      {may('viewOrders') && <Search />}
      <Dialog />
    </AppShell>
  );
}
