// The OpenAPI 3.1 document, made from the schemas that validate the requests.
import { z } from 'zod';
import { ERROR_STATUS, type ErrorCode } from '../../platform/errors.ts';
import { isRecord } from '../../platform/input.ts';
import { groupBy } from '../../platform/lists.ts';
import { VERSION } from '../../platform/package.ts';
import { type Endpoint, PATH_PARAMETER } from './endpoint.ts';
import { ENDPOINTS } from './endpoints.ts';
import { makePatternPortable } from './patterns.ts';
import { PROBLEM_TYPE, problem } from './problem.ts';

type Components = Record<string, object>;

const COMMON_ERRORS: ErrorCode[] = [
  'INVALID_INPUT',
  'INVALID_CREDENTIALS',
  'NOT_AUTHORIZED',
  'RATE_LIMITED',
  'INTERNAL_ERROR',
  'UNAVAILABLE',
];

/** Metadata that is ours, and no keyword of JSON Schema. */
const PRIVATE_KEYWORDS = ['scalar', 'about', 'blankable', 'commaSeparated'];

const IN_PATH: Record<string, string> = {
  slug: "The trip's slug.",
  orderId: "The order's id.",
};

const RETRY_AFTER = {
  'Retry-After': { description: 'Seconds to wait.', schema: { type: 'integer' } },
};

/** Moves each object that has a title into the components, which gives generated types names. */
function hoist(node: unknown, components: Components): unknown {
  if (Array.isArray(node)) return node.map((item) => hoist(item, components));
  if (!isRecord(node)) return node;
  const copy = Object.fromEntries(
    Object.entries(node).map(([key, value]) => [key, hoist(value, components)]),
  );
  if (copy.type !== 'object' || typeof copy.title !== 'string') return copy;
  const { description, ...named } = copy;
  components[copy.title] = named;
  return { $ref: `#/components/schemas/${copy.title}`, description };
}

function jsonSchemaOf(schema: z.ZodType, components: Components): unknown {
  const { $schema: _, ...converted } = z.toJSONSchema(schema, {
    // Also for answers, since this leaves objects open to the fields of a later release.
    io: 'input',
    override({ jsonSchema }) {
      for (const keyword of PRIVATE_KEYWORDS) delete jsonSchema[keyword];
      makePatternPortable(jsonSchema);
      if (jsonSchema.format) delete jsonSchema.pattern;
    },
  });
  return hoist(converted, components);
}

function parametersOf({ method, path, request, creates }: Endpoint, components: Components) {
  const text = (place: string, name: string, description?: string): object => ({
    name,
    in: place,
    required: place === 'path',
    description,
    schema: { type: 'string' },
  });
  const query = Object.entries<z.ZodType>(method === 'GET' ? request.shape : {});
  return [
    ...[...path.matchAll(PATH_PARAMETER)].map(([, name = '']) => text('path', name, IN_PATH[name])),
    ...query.map(([name, schema]) => ({
      name,
      in: 'query',
      required: !schema.safeParse(undefined).success,
      description: schema.description,
      explode: !schema.meta()?.commaSeparated,
      schema: jsonSchemaOf(schema, components),
    })),
    text('header', 'Accept-Language', "The languages wanted. Default: the workspace's own."),
    ...(creates ? [text('header', 'Idempotency-Key', 'A repeat gets the first answer.')] : []),
  ];
}

function operationOf(endpoint: Endpoint, components: Components): object {
  const { method, operationId, summary, request, response, creates, errors = [] } = endpoint;
  const content = (schema: z.ZodType, type = 'application/json'): object => ({
    [type]: { schema: jsonSchemaOf(schema, components) },
  });
  const byStatus = groupBy([...COMMON_ERRORS, ...errors], (code) => ERROR_STATUS[code]);
  const refusals = [...byStatus].map(([status, codes]) => [
    status,
    {
      description: codes.join(', '),
      headers: status === 429 || status === 503 ? RETRY_AFTER : undefined,
      content: content(problem, PROBLEM_TYPE),
    },
  ]);
  return {
    operationId,
    summary,
    parameters: parametersOf(endpoint, components),
    requestBody: method === 'POST' ? { required: true, content: content(request) } : undefined,
    responses: {
      [creates ? 201 : 200]: { description: 'Success.', content: content(response) },
      ...Object.fromEntries(refusals),
    },
  };
}

export function openApiDocument(publicUrl: string): object {
  const schemas: Components = {};
  const paths = ENDPOINTS.map((endpoint) => [
    `/v1${endpoint.path}`,
    { [endpoint.method.toLowerCase()]: operationOf(endpoint, schemas) },
  ]);
  return {
    openapi: '3.1.0',
    info: {
      title: 'Waypost Workspace API',
      version: VERSION,
      description: 'Browse trips, check availability and order. Amounts are in major units.',
    },
    servers: [{ url: publicUrl }],
    security: [{ apiKey: [] }],
    paths: Object.fromEntries(paths),
    components: {
      securitySchemes: {
        apiKey: {
          type: 'apiKey',
          in: 'header',
          name: 'x-api-key',
          description: 'An API key of the workspace.',
        },
      },
      schemas,
    },
  };
}
