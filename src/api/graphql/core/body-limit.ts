import type { Plugin } from 'graphql-yoga';
import { readBody } from '../../http/body.ts';

/** Room for a large import, as base64. */
const MAX_MEGABYTES = 30;
const SURELY_SMALL = 1024 * 1024;

export const bodyLimit: Plugin = {
  onRequestParse({ request, requestParser, setRequestParser, fetchAPI }) {
    const length = Number(request.headers.get('content-length') ?? Infinity);
    if (!requestParser || request.method !== 'POST' || length < SURELY_SMALL) return;
    const { url, method, headers } = request;
    setRequestParser(async () => {
      const body = await readBody(request, MAX_MEGABYTES);
      return requestParser(new fetchAPI.Request(url, { method, headers, body }));
    });
  },
};
