import pg from 'pg';
import { vi } from 'vitest';

/** The SQL that a call sends. Use it on a site whose role is `api`, where nothing else runs. */
export async function statementsOf(call: () => Promise<unknown>) {
  const spy = vi.spyOn(pg.Client.prototype, 'query');
  try {
    await call();
    const texts = spy.mock.calls.map(([query]) => query.text ?? query);
    return texts.filter((text) => !/pg_notify|LISTEN/.test(text));
  } finally {
    spy.mockRestore();
  }
}
