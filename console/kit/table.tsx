import { Button, Table as Grid, Group, VisuallyHidden } from '@mantine/core';
import { keepPreviousData, useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { queryOf, read } from '../api/data.ts';
import type { Document } from '../api/graphql.ts';
import { type Action, ActionMenu, allowed } from './actions.tsx';
import { Empty, Failed, Loading } from './states.tsx';

export interface Column<Row> {
  title: string;
  cell(row: Row): ReactNode;
  isNumber?: boolean;
  /** Left out on a phone. */
  isMinor?: boolean;
  when?: boolean;
}

export interface TableProps<Row> {
  columns: Column<Row>[];
  /** What to say with no rows: a title, and what to do about it. */
  empty: [title: string, help?: ReactNode];
  menu?: { nameOf(row: Row): string; actionsOf(row: Row): Action[] };
}

export function Table<Row>({
  rows,
  columns,
  empty,
  menu,
}: TableProps<Row> & { rows: readonly Row[] }): ReactNode {
  if (rows.length === 0) return <Empty title={empty[0]}>{empty[1]}</Empty>;
  const shown = columns.filter(({ when = true }) => when);
  const menus =
    menu && rows.some((it) => allowed(menu.actionsOf(it)).length > 0) ? menu : undefined;
  const classOf = ({ isNumber, isMinor }: Column<Row>): string =>
    [isNumber && 'number', isMinor && 'minor'].filter(Boolean).join(' ');
  return (
    <Grid horizontalSpacing="md" verticalSpacing={7} highlightOnHover className="rows">
      <Grid.Thead>
        <Grid.Tr>
          {shown.map((it) => (
            <Grid.Th key={it.title} className={classOf(it)}>
              {it.title}
            </Grid.Th>
          ))}
          {menus && (
            <Grid.Th w={44}>
              <VisuallyHidden>Actions</VisuallyHidden>
            </Grid.Th>
          )}
        </Grid.Tr>
      </Grid.Thead>
      <Grid.Tbody>
        {rows.map((row, at) => (
          <Grid.Tr key={(row as { id?: string }).id ?? at}>
            {shown.map((it) => (
              <Grid.Td key={it.title} className={classOf(it)}>
                {it.cell(row)}
              </Grid.Td>
            ))}
            {menus && (
              <Grid.Td px={4} py={0} style={{ verticalAlign: 'middle' }}>
                <ActionMenu
                  label={`Actions for ${menus.nameOf(row)}`}
                  actions={menus.actionsOf(row)}
                />
              </Grid.Td>
            )}
          </Grid.Tr>
        ))}
      </Grid.Tbody>
    </Grid>
  );
}

interface Paged<Row> {
  page: { nodes: Row[]; pageInfo: { hasNextPage: boolean; endCursor: string | null } };
}

/** For a query whose list is called `page`, and takes `$after`. It never asks for a total. */
export function PagedTable<Row, Variables extends { after?: string | null }>(
  props: TableProps<Row> & {
    query: Document<Paged<Row>, Variables>;
    variables: NoInfer<Variables>;
  },
): ReactNode {
  const { query, variables, ...table } = props;
  const { data, error, refetch, hasNextPage, fetchNextPage, isFetchingNextPage } = useInfiniteQuery(
    {
      queryKey: ['pages', ...queryOf(query, variables).queryKey],
      queryFn: ({ pageParam }) => read(query, { ...variables, after: pageParam }),
      initialPageParam: null as string | null,
      getNextPageParam: ({ page: { pageInfo } }) =>
        pageInfo.hasNextPage ? pageInfo.endCursor : null,
      placeholderData: keepPreviousData,
    },
  );
  const failure = error && <Failed error={error} retry={() => void refetch()} />;
  if (!data) return failure ?? <Loading />;
  return (
    <>
      <Table {...table} rows={data.pages.flatMap(({ page }) => page.nodes)} />
      {failure}
      {hasNextPage && (
        <Group justify="center" p="sm">
          <Button variant="default" loading={isFetchingNextPage} onClick={() => fetchNextPage()}>
            Show more
          </Button>
        </Group>
      )}
    </>
  );
}
