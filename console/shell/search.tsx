// Ctrl-K: bookings, clients and screens, from anywhere.
import { useDebouncedValue } from '@mantine/hooks';
import { Spotlight } from '@mantine/spotlight';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { usePart } from '../api/data.ts';
import { graphql } from '../api/graphql.ts';
import { moment, nameOf } from '../kit/format.ts';
import { wordsFor } from '../kit/problem.ts';
import { statusName } from '../kit/status.tsx';
import { isOpenToUser, ROUTES } from '../routes.ts';

const FIND = graphql(`
  query Find($search: String!, $viewClients: Boolean = false) {
    orders(filter: { search: $search }, first: 7) {
      nodes { id code status tripName startsAt timeZone contact { firstName lastName } }
    }
    clients(search: $search, first: 3) @include(if: $viewClients) {
      nodes { id firstName lastName email hasEmail }
    }
  }
`);

export function Search(): ReactNode {
  const [, go] = useLocation();
  const [typed, setTyped] = useState('');
  const [search] = useDebouncedValue(typed.trim(), 150);
  const { data, error, isFetching } = usePart(FIND, search ? { search } : null);
  const found = search ? data : undefined;
  const results = [
    ...(found?.orders.nodes ?? []).map((it) => ({
      to: `/orders/${it.id}`,
      label: `${nameOf(it.contact)} · ${it.code}`,
      description: [
        it.tripName,
        it.startsAt && moment(it.startsAt, it.timeZone),
        statusName(it.status),
      ]
        .filter(Boolean)
        .join(' · '),
    })),
    ...(found?.clients?.nodes ?? []).map((it) => ({
      to: `/clients/${it.id}`,
      label: nameOf(it),
      description: it.hasEmail ? `Client · ${it.email}` : 'Client',
    })),
    ...ROUTES.filter(isOpenToUser).flatMap(({ path, menu }) =>
      search && menu?.label.toLowerCase().includes(search.toLowerCase())
        ? { to: path, label: menu.label, description: 'Screen' }
        : [],
    ),
  ];
  const nothing = error
    ? wordsFor(error)
    : isFetching || search !== typed.trim()
      ? 'Searching…'
      : 'Nothing was found.';
  return (
    <Spotlight.Root
      query={typed}
      onQueryChange={setTyped}
      shortcut="mod + K"
      tagsToIgnore={[]}
      attributes={{ content: { 'aria-label': 'Search' } }}
    >
      <Spotlight.Search
        type="search"
        aria-label="Search"
        placeholder="A name, address, phone number or code"
      />
      <Spotlight.ActionsList>
        {results.map(({ to, ...words }) => (
          <Spotlight.Action key={to} {...words} onClick={() => go(to)} />
        ))}
        {typed.trim() && results.length === 0 && <Spotlight.Empty>{nothing}</Spotlight.Empty>}
      </Spotlight.ActionsList>
    </Spotlight.Root>
  );
}
