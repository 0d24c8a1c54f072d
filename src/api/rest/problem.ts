// Errors as RFC 9457 problem documents.
import { STATUS_CODES } from 'node:http';
import type { Context as Exchange } from 'hono';
import { z } from 'zod';
import { ERROR_STATUS, type WaypostError } from '../../platform/errors.ts';

export const PROBLEM_TYPE = 'application/problem+json';

export const problem = z
  .object({
    type: z.string().describe('Always about:blank: `code` tells problems apart.'),
    title: z.string().describe("The status's name."),
    status: z.int().describe('The HTTP status.'),
    detail: z.string().describe('What is wrong, and what to do.'),
    code: z.string().describe('Stable, such as SOLD_OUT.'),
    field: z.string().optional().describe('The input at fault, such as `products[0].productId`.'),
    guestMessage: z
      .string()
      .optional()
      .describe('For a guest, where the request names a language.'),
    retryAfter: z.int().optional().describe('Seconds after which the request may succeed.'),
  })
  .meta({ title: 'Problem' });

export function problemOf({ code, message, details }: WaypostError): z.output<typeof problem> {
  const status = ERROR_STATUS[code];
  const { field, guestMessage, retryAfter } = details;
  const title = STATUS_CODES[status] ?? code;
  return {
    type: 'about:blank',
    title,
    status,
    detail: message,
    code,
    field,
    guestMessage,
    retryAfter,
  };
}

export function sendProblem(c: Exchange, error: WaypostError): Response {
  const document = problemOf(error);
  if (document.retryAfter) c.header('retry-after', String(document.retryAfter));
  if (document.status === 401) c.header('www-authenticate', 'ApiKey header="x-api-key"');
  return c.json(document, ERROR_STATUS[error.code], { 'content-type': PROBLEM_TYPE });
}
