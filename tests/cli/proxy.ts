// Stands between the client and a test's service, to note requests and to spoil replies.
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterAll, beforeEach } from 'vitest';
import { startService, type TestService } from '../support/service.ts';

export interface Reply {
  status: number;
  headers: Record<string, string>;
  body: Buffer;
  /** The connection breaks after this many bytes of the body. */
  cutAfter?: number;
}

export interface TestProxy {
  url: string;
  /** Such as `GET /build/…`, with any Range after it. */
  requests: string[];
  /** May change the reply in place. With `down`, the connection is dropped unanswered. */
  spoil?: (reply: Reply, request: IncomingMessage) => 'down' | undefined;
  close(): void;
}

async function startProxy(target: string): Promise<TestProxy> {
  const relay = async (request: IncomingMessage, response: ServerResponse): Promise<unknown> => {
    const { method, url } = request;
    const { range, authorization } = request.headers;
    proxy.requests.push([method, url, range].filter(Boolean).join(' '));
    const sent = Buffer.concat(await request.toArray());
    const real = await fetch(target + url, {
      method,
      headers: { 'accept-encoding': 'identity', ...(range && { range }), ...(authorization && { authorization }) },
      body: sent.length > 0 ? sent : undefined,
      redirect: 'manual',
    });
    const reply: Reply = {
      status: real.status,
      headers: Object.fromEntries([...real.headers].filter(([name]) => name !== 'transfer-encoding')),
      body: Buffer.from(await real.arrayBuffer()),
    };
    if (proxy.spoil?.(reply, request) === 'down') return response.destroy();
    response.writeHead(reply.status, { ...reply.headers, 'content-length': reply.body.length });
    if (reply.cutAfter === undefined) return response.end(reply.body);
    // The pause lets the client read what was sent, which a break at once could make it drop.
    return response.write(reply.body.subarray(0, reply.cutAfter), () => setTimeout(() => response.socket?.end(), 100));
  };
  const server = createServer((request, response) => void relay(request, response).catch(() => response.destroy()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const proxy: TestProxy = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    requests: [],
    close: () => server.close().closeAllConnections(),
  };
  return proxy;
}

export function editJson(reply: Reply, edit: (body: Record<string, unknown>) => object): void {
  reply.body = Buffer.from(JSON.stringify(edit(JSON.parse(reply.body.toString()))));
}

/** A service behind a proxy, for all of a test file. Each test finds the proxy passing replies on, with no requests noted. */
export async function proxiedService(
  env?: Record<string, string>,
): Promise<{ service: TestService; proxy: TestProxy }> {
  const service = await startService(env);
  const proxy = await startProxy(service.url);
  beforeEach(() => {
    proxy.spoil = undefined;
    proxy.requests.length = 0;
  });
  afterAll(async () => {
    proxy.close();
    await service.close();
  });
  return { service, proxy };
}
