import type { Plugin } from 'graphql-yoga';
import { isStaff } from '../../../domain/context/actor.ts';
import type { ServerContext } from '../../../domain/context/context.ts';
import { MEGABYTE } from '../../../domain/files/files.ts';
import { readBody } from '../../http/body.ts';

/** Staff have room for a large import, as base64. */
const MAX_MEGABYTES = { staff: 30, others: 1 };
const SURELY_SMALL = 16 * 1024;

export function bodyLimit<Exchange extends object>(
  callerOf: (exchange: Exchange) => Promise<ServerContext>,
): Plugin<object, Exchange> {
  return {
    onRequestParse({ request, requestParser, setRequestParser, fetchAPI, serverContext }) {
      const length = Number(request.headers.get('content-length') ?? Infinity);
      if (!requestParser || request.method !== 'POST' || length < SURELY_SMALL) return;
      const { url, method, headers } = request;
      setRequestParser(async () => {
        const needsRoom = length > MAX_MEGABYTES.others * MEGABYTE;
        const hasRoom = needsRoom && isStaff(await callerOf(serverContext));
        const body = await readBody(request, MAX_MEGABYTES[hasRoom ? 'staff' : 'others']);
        return requestParser(new fetchAPI.Request(url, { method, headers, body }));
      });
    },
  };
}
