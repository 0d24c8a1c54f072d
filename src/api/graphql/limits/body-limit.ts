import type { Plugin } from 'graphql-yoga';
import { isStaff } from '../../../domain/context/actor.ts';
import type { ServerContext } from '../../../domain/context/context.ts';
import { MEGABYTE } from '../../../domain/files/files.ts';
import { invalid } from '../../../platform/errors.ts';
import { checkDepth, checkJson, readBody } from '../../http/body.ts';
import { demandUtf8, fieldsIn } from '../../http/encoding.ts';

/** Staff have room for a large import, as base64. Not in a form, whose fields nothing counts. */
const MAX_MEGABYTES = { staff: 30, others: 1 };
const SURELY_SMALL = 16 * 1024;

/** A form or an address holds its JSON percent-encoded, and Yoga parses that unguarded. */
function checkEncodedJson(encoded: Buffer | string): void {
  const params = fieldsIn(encoded);
  for (const name of ['variables', 'extensions']) {
    const json = params.get(name);
    if (!json) continue;
    checkJson(Buffer.from(json));
    try {
      JSON.parse(json);
    } catch {
      throw invalid(name, 'must be JSON.');
    }
  }
}

export function bodyLimit<Exchange extends object>(
  callerOf: (exchange: Exchange) => Promise<ServerContext>,
): Plugin<object, Exchange> {
  return {
    onRequestParse({ request, requestParser, setRequestParser, fetchAPI, serverContext }) {
      if (!requestParser) return;
      const { url, method, headers } = request;
      if (method === 'GET') return checkEncodedJson(url.slice(url.indexOf('?') + 1));
      const length = Number(headers.get('content-length') ?? Infinity);
      const isForm = headers.get('content-type')?.startsWith('application/x-www-form-urlencoded');
      if (length < SURELY_SMALL && !isForm) {
        return setRequestParser(async () => {
          // Yoga's request keeps its bytes, so they can be read twice.
          demandUtf8(await request.arrayBuffer());
          return requestParser(request);
        });
      }
      setRequestParser(async () => {
        const needsRoom = length > MAX_MEGABYTES.others * MEGABYTE;
        const hasRoom = needsRoom && !isForm && isStaff(await callerOf(serverContext));
        const body = await readBody(request, MAX_MEGABYTES[hasRoom ? 'staff' : 'others']);
        if (isForm) checkEncodedJson(body);
        else demandUtf8(body);
        return requestParser(new fetchAPI.Request(url, { method, headers, body }));
      });
    },
    // A small body is parsed before its depth is checked, which is quicker.
    onParams: ({ params }) => checkDepth(params),
  };
}
