// Shows the login or the console.
import { Center, Modal, Paper, Title } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { lazy, type ReactNode } from 'react';
import { isLoginDue, readSession, type Session, session } from '../api/session.ts';
import { useStore } from '../api/store.ts';
import { Awaited, Loaded } from '../kit/states.tsx';
import { Login } from './login.tsx';

const Shell = lazy(async () => ({ default: (await import('./shell.tsx')).Shell }));

function enterAgain(next: Session): void {
  // What is on the screen was another user's.
  if (next.user.id !== session.get()?.user.id) location.reload();
  else isLoginDue.set(false);
}

export function Gate(): ReactNode {
  const [current, isDue] = [useStore(session), useStore(isLoginDue)];
  const first = useQuery({
    queryKey: ['session'],
    queryFn: async () => ({ found: session.set(await readSession()) }),
    staleTime: 'static',
  });
  if (current)
    return (
      <>
        <Awaited>
          <Shell />
        </Awaited>
        <Modal
          opened={isDue}
          onClose={() => undefined}
          withCloseButton={false}
          zIndex={300}
          title="Log in again to go on"
        >
          <Login email={current.user.email} enter={enterAgain} />
        </Modal>
      </>
    );
  return (
    <Center component="main" mih="90dvh" p="md">
      <Paper withBorder p="xl" w={400} maw="100%">
        <Title order={1} mb="md">
          Log in to Waypost
        </Title>
        <Loaded part={first}>{() => <Login enter={(it) => session.set(it)} />}</Loaded>
      </Paper>
    </Center>
  );
}
