// What stands in for content that is empty, on its way, or has failed.
import { Alert, Button, Skeleton, Stack, Text } from '@mantine/core';
import { QueryErrorResetBoundary, type UseQueryResult } from '@tanstack/react-query';
import { Component, type ReactNode, Suspense } from 'react';
import { wordsFor } from './problem.ts';

export function Empty({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <Stack align="center" gap={4} py="xl" px="md" ta="center">
      <Text fw={600}>{title}</Text>
      {children && (
        <Text component="div" c="dimmed" size="sm" maw={420}>
          {children}
        </Text>
      )}
    </Stack>
  );
}

export function Loading(): ReactNode {
  return (
    <Stack role="status" aria-label="Loading" gap="sm" p="md">
      {['40%', '100%', '100%', '70%'].map((width, at) => (
        <Skeleton key={String(at)} h={18} w={width} />
      ))}
    </Stack>
  );
}

export function Failed({ error, retry }: { error: unknown; retry(): void }): ReactNode {
  return (
    <Alert color="red" title="This could not be loaded" m="sm">
      <Text size="sm">{wordsFor(error)}</Text>
      <Button variant="default" size="xs" mt="xs" onClick={retry}>
        Try again
      </Button>
    </Alert>
  );
}

export function Loaded<Data>(props: {
  part: UseQueryResult<Data>;
  children(data: Data): ReactNode;
}): ReactNode {
  const { data, error, refetch } = props.part;
  if (data) return props.children(data);
  return error ? <Failed error={error} retry={() => void refetch()} /> : <Loading />;
}

class Catch extends Component<{ reset(): void; children: ReactNode }, { error?: unknown }> {
  override state: { error?: unknown } = {};

  static getDerivedStateFromError(error: unknown): object {
    return { error };
  }

  override render(): ReactNode {
    const retry = (): void => {
      this.props.reset();
      this.setState({ error: undefined });
    };
    const { error } = this.state;
    return error ? <Failed error={error} retry={retry} /> : this.props.children;
  }
}

/** Around whatever calls `useData`. */
export function Awaited({ children }: { children: ReactNode }): ReactNode {
  return (
    <QueryErrorResetBoundary>
      {({ reset }) => (
        <Catch reset={reset}>
          <Suspense fallback={<Loading />}>{children}</Suspense>
        </Catch>
      )}
    </QueryErrorResetBoundary>
  );
}
