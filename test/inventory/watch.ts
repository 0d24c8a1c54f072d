import { onTestFinished } from 'vitest';

/** Subscribes over server-sent events. The list that it returns grows as results come. */
export async function watch(api, departureId, signal?: AbortSignal) {
  const stop = new AbortController();
  onTestFinished(() => stop.abort());
  const query = `subscription { departurePlaces(departureId: "${departureId}") { remaining } }`;
  const response = await fetch(`${api.url}/graphql?${new URLSearchParams({ query })}`, {
    headers: { ...api.headers, accept: 'text/event-stream' },
    signal: AbortSignal.any([stop.signal, signal ?? stop.signal]),
  });
  const results = [];
  const read = async () => {
    for await (const text of response.body.pipeThrough(new TextDecoderStream())) {
      for (const [, json] of text.matchAll(/^data: (.+)$/gm)) {
        const { data, errors } = JSON.parse(json);
        results.push(errors?.[0].extensions.code ?? data.departurePlaces.remaining);
      }
    }
  };
  read().catch(() => {});
  return results;
}
