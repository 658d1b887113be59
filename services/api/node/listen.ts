import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener, type Http2Bindings, type HttpBindings } from '@hono/node-server';
import type { Hono } from 'hono';
import { NeError } from '#shared/errors/ne-error';
import { isLoopback } from '#shared/loopback';
import type { Settings } from '#shared/settings';
import type { App } from '../app.ts';
import { lingering } from '../http/drain.ts';

export interface Listener {
  url: string;
  /** Stops accepting, gives replies in progress a moment, and then cuts them off. */
  close(): Promise<void>;
}

const DRAIN_MS = 2000;
/** Longer than a load balancer's usual minute, so that it is not the server that closes an idle connection. */
const KEEP_ALIVE_MS = 65_000;

/** `makeApp` is told whether the address is one that only this machine can reach. */
export async function listen({ host, port }: Settings, makeApp: (loopback: boolean) => App): Promise<Listener> {
  const refuse = (cause: NodeJS.ErrnoException): never => {
    const reason = cause.code === 'EADDRINUSE' ? 'the port is in use' : cause.code;
    throw new NeError('invalid_setting', `Cannot listen on ${host}:${port}: ${reason}.`, {
      hint: 'Set PORT or HOST to another.',
      cause,
    });
  };
  const { address, family } = await lookup(host.replace(/^\[(.*)\]$/, '$1'), { order: 'ipv4first' }).catch(refuse);
  const app = makeApp(isLoopback(address));
  const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, listenerFor(app));
  await once(server.listen({ port, host: address, backlog: 4096 }), 'listening').catch(refuse);

  return {
    url: `http://${family === 6 ? `[${address}]` : address}:${(server.address() as AddressInfo).port}`,
    async close(): Promise<void> {
      const idle = setInterval(() => server.closeIdleConnections(), 20);
      const cutOff = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
      await new Promise((resolve) => server.close(resolve));
      clearInterval(idle);
      clearTimeout(cutOff);
    },
  };
}

function listenerFor(app: App): RequestListener {
  const throughHono = getRequestListener(answerWith(app));
  return (request, response) => {
    const { method, url = '', headers } = request;
    const isPlain = method === 'GET' && !headers.range && !headers['if-none-match'];
    const hot = isPlain && app.hotDownload?.(url, headers['accept-encoding']);
    if (hot) response.writeHead(200, hot.headers).end(hot.bytes);
    else void throughHono(request, response);
  };
}

function answerWith(app: Hono): (request: Request, bindings: HttpBindings | Http2Bindings) => unknown {
  return (request, { incoming }) => {
    const answer = app.fetch(request);
    if (request.method === 'GET' || request.method === 'HEAD') return answer;
    return Promise.resolve(answer).then((response) => (incoming.complete ? response : lingering(request, response)));
  };
}
