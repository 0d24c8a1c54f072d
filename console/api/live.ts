import { print } from '@0no-co/graphql.web';
import { useEffect } from 'react';
import { refresh } from './data.ts';
import { graphql } from './graphql.ts';
import { GRAPHQL_URL } from './request.ts';
import { workspace } from './session.ts';

const CHANGES = graphql(`
  subscription Changes($input: WatchedDaysInput!) { departuresChanged(input: $input) }
`);

/** A rush of sales is read once in this many milliseconds. */
const PAUSE = 1000;

/** Reads the screen again whenever a departure on these days changes. */
export function useLive(from: string, to = from): void {
  useEffect(() => {
    const url = new URL(GRAPHQL_URL);
    const variables = JSON.stringify({ input: { from, to } });
    url.search = String(
      new URLSearchParams({ query: print(CHANGES), variables, workspace: workspace().slug }),
    );
    let source: EventSource | undefined;
    let due: number | undefined;
    function soon(): void {
      due ??= window.setTimeout(() => {
        due = undefined;
        void refresh();
      }, PAUSE);
    }
    // A browser has six connections to a server, which tabs in the background must not use up.
    function follow(): void {
      source?.close();
      source = document.hidden ? undefined : new EventSource(url);
      source?.addEventListener('next', soon);
    }
    follow();
    document.addEventListener('visibilitychange', follow);
    return () => {
      document.removeEventListener('visibilitychange', follow);
      source?.close();
      window.clearTimeout(due);
    };
  }, [from, to]);
}
