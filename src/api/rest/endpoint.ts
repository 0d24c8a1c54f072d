import type { z } from 'zod';
import type { Permission } from '../../domain/context/actor.ts';
import type { Context } from '../../domain/context/context.ts';
import type { ErrorCode } from '../../platform/errors.ts';

/** What a request holds outside its query and body. A part that its path lacks is empty. */
export interface Envelope {
  slug: string;
  orderId: string;
  idempotencyKey?: string;
}

/** One row of the table from which both the routes and the OpenAPI document are made. */
export interface Endpoint<In extends z.ZodObject = z.ZodObject, Out extends z.ZodType = z.ZodType> {
  method: 'GET' | 'POST';
  /** Below /v1, with parameters in braces. */
  path: string;
  operationId: string;
  summary: string;
  permission: Permission;
  /** The query of a GET, or the body of a POST. */
  request: In;
  response: Out;
  /** Whether it stores something, and so answers 201 and heeds Idempotency-Key. */
  creates?: boolean;
  /** Its refusals, beyond those that any endpoint can give. */
  errors?: ErrorCode[];
  handle(ctx: Context, input: z.output<In>, envelope: Envelope): Promise<z.output<NoInfer<Out>>>;
}

/** Has the compiler hold a handler to the schemas beside it. */
export function endpoint<In extends z.ZodObject, Out extends z.ZodType>(
  row: Endpoint<In, Out>,
): Endpoint {
  return row;
}

export const PATH_PARAMETER = /\{(\w+)\}/g;
