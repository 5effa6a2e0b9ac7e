import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import { unreadable } from '../../platform/input-error.js';
import { packageUrl } from '../../platform/package-files.js';
import { Refusal } from '../access/access.js';
import { type Route, route } from './route.js';

type JsonSchema = z.core.JSONSchema.BaseSchema;

const PATH = 'docs/openapi.json';

/** Making it takes tens of milliseconds, so the package has it ready. A test keeps that copy true. */
export const DESCRIPTION_ROUTE = route({
  method: 'GET',
  path: '/v1/openapi.json',
  name: 'getDescription',
  summary: 'This description.',
  answer: z.looseObject({ openapi: z.string() }),
  async run() {
    try {
      return JSON.parse(await readFile(packageUrl(PATH), 'utf8')) as { openapi: string };
    } catch (error) {
      throw new Refusal(404, unreadable(PATH, error).message);
    }
  },
});

const ABOUT =
  'Reading takes the token of a viewer or an operator, and every other method that of an operator. An action is ' +
  'answered once it is in the journal. Later releases may add fields to any answer.';

const failure = z.object({ error: z.string() }).meta({ id: 'Failure' });

/** The OpenAPI description of the routes. */
export function describeApi(routes: readonly Route[]): object {
  const schemas: Record<string, unknown> = {};
  const convert = (schema: z.ZodType): JsonSchema => {
    const text = JSON.stringify(z.toJSONSchema(schema, { io: 'input', override: dropUselessBounds }));
    const json = JSON.parse(text.replaceAll('#/$defs/', '#/components/schemas/')) as JsonSchema;
    Object.assign(schemas, json.$defs);
    return { ...json, $schema: undefined, $defs: undefined };
  };
  const content = (schema: z.ZodType): object => ({ 'application/json': { schema: convert(schema) } });

  const paths: Record<string, Record<string, object>> = {};
  for (const { method, path, name, summary, query, body, answer } of routes) {
    const inPath = /\{(\w+)\}/.exec(path)?.slice(1) ?? [];
    const inQuery = Object.entries((query && convert(query).properties) ?? {}) as [string, JsonSchema][];
    (paths[path] ??= {})[method.toLowerCase()] = {
      operationId: name,
      summary,
      parameters: [
        ...inPath.map((name) => ({ name, in: 'path', required: true, schema: { type: 'string' } })),
        ...inQuery.map(([name, { description, ...schema }]) => ({ name, in: 'query', description, schema })),
      ],
      requestBody: body && { required: !body.safeParse(undefined).success, content: content(body) },
      responses: {
        200: { description: 'Done.', content: content(answer) },
        default: { $ref: '#/components/responses/Refused' },
      },
    };
  }
  const responses = { Refused: { description: 'Refused, with a 4xx status or 503.', content: content(failure) } };
  return {
    openapi: '3.1.0',
    info: { title: 'tickgate admin API', version: '1', description: ABOUT },
    servers: [{ url: 'http://127.0.0.1:9401' }],
    security: [{ token: [] }],
    paths,
    components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } }, responses, schemas },
  };
}

/** Every whole number has these bounds, and a date's format says more than its pattern. */
function dropUselessBounds({ jsonSchema }: { jsonSchema: JsonSchema }): void {
  if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
  if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
  if (jsonSchema.format === 'date') delete jsonSchema.pattern;
}
