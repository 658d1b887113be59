import type { Context } from 'hono';
import type { z } from 'zod';
import { CODES } from '#shared/errors/codes';
import { NeError } from '#shared/errors/ne-error';
import { type Access, authorize, type Caller } from '../access.ts';
import type { Api } from '../api.ts';
import { prefixOf, underPrefix } from './prefix.ts';
import { problemReply } from './replies.ts';

export interface Call<Params = unknown, Query = unknown> {
  api: Api;
  request: Request;
  params: Params;
  query: Query;
  caller: Caller;
  /** A handler sets it once it knows which build the request is about. It goes into the log and any problem. */
  hash?: string;
}

/** A reply other than a problem: JSON of a schema, bytes of some media types, or nothing. */
export interface ReplyInfo {
  description: string;
  schema?: z.ZodType;
  mediaTypes?: readonly string[];
}

/** One route, described once: the same value validates its requests and makes its part of /openapi.json. */
export interface Route<Params extends z.ZodObject = z.ZodObject, Query extends z.ZodObject = z.ZodObject> {
  /** Its operation id, and its label in metrics and logs. */
  id: string;
  method: 'GET' | 'POST' | 'DELETE';
  path: string;
  summary: string;
  access: Access;
  params?: Params;
  query?: Query;
  takesFile?: true;
  replies: Record<number, ReplyInfo>;
  handle(call: Call<z.output<Params>, z.output<Query>>): Promise<Response>;
}

/** Infers the types of a handler's parameters from their schemas. */
export function route<Params extends z.ZodObject, Query extends z.ZodObject>(definition: Route<Params, Query>): Route {
  return definition as unknown as Route;
}

/** All that surrounds a handler. It is one function, not middleware, so that a download's reply is never rebuilt. */
export function handlerFor(api: Api, route: Route): (context: Context) => Promise<Response> {
  const { log, metrics } = api;
  const { id, access } = route;
  const isWrite = route.method !== 'GET';
  const labels = { route: id };

  return async ({ req }) => {
    const start = performance.now();
    let call: Call<Record<string, unknown>, Record<string, unknown>> | undefined;
    let response: Response;
    let failure: NeError | undefined;
    try {
      const caller = authorize(api, req.raw, access);
      if (isWrite) api.quotas.countWrite(caller.owner);
      const params = route.params ? parse(route.params, req.param()) : {};
      const query = route.query ? parse(route.query, req.query()) : {};
      call = { api, request: req.raw, params, query, caller, hash: params.hash as string | undefined };
      response = await route.handle(call);
    } catch (cause) {
      failure = cause instanceof NeError ? cause : new NeError('internal_error', 'The request met a fault.', { cause });
      if (isWrite && failure.code === 'store_unavailable') api.writeFailed = true;
      response = problemReply(failure, { hash: call?.hash });
    }

    const { status } = response;
    const milliseconds = performance.now() - start;
    metrics.requests.inc({ route: id, status });
    metrics.requestSeconds.observe(labels, milliseconds / 1000);
    const isFault = failure !== undefined && CODES[failure.code].status >= 500 && failure.code !== 'build_pending';
    const level = isFault ? 'error' : isWrite ? 'info' : 'debug';
    if (level !== 'debug' || api.settings.logLevel === 'debug') {
      const who = { hash: call?.hash, owner: call?.caller.owner || undefined };
      const fault = { code: failure?.code, err: isFault ? failure : undefined };
      log[level]({ route: id, status, ...who, ms: Math.round(milliseconds), ...fault }, 'request');
    }
    const prefix = prefixOf(req.raw);
    return prefix ? underPrefix(prefix, response) : response;
  };
}

function parse(schema: z.ZodObject, input: object): Record<string, unknown> {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const faults = result.error.issues.map(({ path, message }) => `\`${path.join('.')}\` ${message}.`);
  throw new NeError('invalid_request', faults.join(' '));
}
