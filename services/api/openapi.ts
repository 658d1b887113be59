import { z } from 'zod';
import { buildListSchema } from '#shared/builds/build-list';
import { buildRecordSchema } from '#shared/builds/build-record';
import { problemSchema } from '#shared/errors/diagnostic';
import { packageListSchema, packageRecordSchema, publicationSchema } from '#shared/packages/package-record';
import type { Access } from './access.ts';
import { prefixOf } from './http/prefix.ts';
import { jsonReply } from './http/replies.ts';
import { type ReplyInfo, type Route, route } from './http/route.ts';
import { nmfSchema } from './routes/data-files.ts';
import { healthSchema } from './routes/status.ts';

/** The version of the HTTP contract, which changes less often than the package's. */
const API_VERSION = '1.0.0';

const COMPONENTS = new Map<z.ZodType, string>([
  [buildRecordSchema, 'Build'],
  [buildListSchema, 'BuildList'],
  [healthSchema, 'Health'],
  [nmfSchema, 'Nmf'],
  [packageListSchema, 'PackageList'],
  [packageRecordSchema, 'Package'],
  // RFC 9457 lets a problem have further members.
  [problemSchema.loose(), 'Problem'],
  [publicationSchema, 'Publication'],
]);

const SECURITY: Record<Access, object[]> = {
  public: [],
  read: [{}, { token: [] }],
  write: [{ token: [] }],
  admin: [{ token: [] }],
};

const FILE = { type: 'string', format: 'binary' };
const FILE_BODY = {
  required: true,
  content: {
    'multipart/form-data': { schema: { type: 'object', properties: { app: FILE }, required: ['app'] } },
    'application/octet-stream': { schema: FILE },
  },
};

const PROBLEM = {
  description: 'An error, with a stable `code`. A 429 or 503 has Retry-After',
  content: { 'application/problem+json': { schema: { $ref: '#/components/schemas/Problem' } } },
};

/** The route that describes `others` and itself. */
export function openApiRoute(others: Route[]): Route {
  let description: object | undefined;
  const self: Route = route({
    id: 'getOpenApi',
    method: 'GET',
    path: '/openapi.json',
    summary: 'This description',
    access: 'public',
    replies: { 200: { description: 'An OpenAPI 3.1 document', schema: z.looseObject({ openapi: z.string() }) } },
    async handle({ request }) {
      description ??= describeApi([...others, self]);
      // Like every `url`, this one is given the prefix on its way out.
      return jsonReply({ ...description, servers: prefixOf(request) ? [{ url: '' }] : undefined });
    },
  });
  return self;
}

function describeApi(routes: Route[]): object {
  const paths: Record<string, object> = {};
  for (const each of routes) {
    const path = each.path.replace(/:(\w+)/g, '{$1}');
    paths[path] = { ...paths[path], [each.method.toLowerCase()]: describeOperation(each) };
  }
  return {
    openapi: '3.1.0',
    info: {
      title: 'ne-cloud',
      version: API_VERSION,
      description:
        'Upload a .ne, and download programs for Wasm, for Linux on x86-64, arm64 and riscv64, and for Windows.',
    },
    paths,
    components: {
      schemas: Object.fromEntries(Array.from(COMPONENTS, ([schema, name]) => [name, jsonSchema(schema, 'output')])),
      securitySchemes: { token: { type: 'http', scheme: 'bearer', description: 'A secret from NE_TOKENS' } },
    },
  };
}

function describeOperation({ id, summary, access, params, query, takesFile, replies }: Route): object {
  const responses = Object.entries(replies).map(([status, info]) => [status, describeReply(info)]);
  return {
    operationId: id,
    summary,
    security: SECURITY[access],
    parameters: [...describeParameters('path', params), ...describeParameters('query', query)],
    requestBody: takesFile && FILE_BODY,
    responses: { ...Object.fromEntries(responses), '4XX': PROBLEM, '5XX': PROBLEM },
  };
}

function describeParameters(place: 'path' | 'query', object?: z.ZodObject): object[] {
  return Object.entries(object?.shape ?? {}).map(([name, field]) => {
    const { description, ...schema } = jsonSchema(field, 'input');
    return { name, in: place, required: !field.safeParse(undefined).success, description, schema };
  });
}

function describeReply({ description, schema, mediaTypes }: ReplyInfo): object {
  if (mediaTypes) return { description, content: Object.fromEntries(mediaTypes.map((type) => [type, {}])) };
  if (!schema) return { description };
  const name = COMPONENTS.get(schema);
  const json = name ? { $ref: `#/components/schemas/${name}` } : jsonSchema(schema, 'output');
  return { description, content: { 'application/json': { schema: json } } };
}

function jsonSchema(schema: z.ZodType, io: 'input' | 'output'): z.core.JSONSchema.BaseSchema {
  const { $schema: _dialect, ...json } = z.toJSONSchema(schema, { io });
  return json;
}
