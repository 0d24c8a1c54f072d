import pg from 'pg';

export function onDatabase(url: string, name: string) {
  return url.replace(/\/[^/]*$/, `/${name}`);
}

/** Plain SQL on a connection of its own, with none of the product's settings. */
export async function runSql(url: string, text: string, values: unknown[] = []) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}
