import { onTestFinished } from 'vitest';

/** Subscribes over server-sent events. The list that it returns grows as results come. */
export async function watchStream(api, query: string, pick = (it) => it, signal?: AbortSignal) {
  const stop = new AbortController();
  onTestFinished(() => stop.abort());
  const response = await fetch(`${api.url}/graphql?${new URLSearchParams({ query })}`, {
    headers: { ...api.headers, accept: 'text/event-stream' },
    signal: AbortSignal.any([stop.signal, signal ?? stop.signal]),
  });
  const results = [];
  const read = async () => {
    for await (const text of response.body.pipeThrough(new TextDecoderStream())) {
      for (const [, json] of text.matchAll(/^data: (.+)$/gm)) {
        const { data, errors } = JSON.parse(json);
        results.push(errors?.[0].extensions.code ?? pick(Object.values(data)[0]));
      }
    }
  };
  read().catch(() => {});
  return results;
}

/** A departure's free places. */
export function watch(api, departureId, signal?: AbortSignal) {
  const query = `subscription { departurePlaces(departureId: "${departureId}") { remaining } }`;
  return watchStream(api, query, ({ remaining }) => remaining, signal);
}
