// The least that Hono can do to serve a file from memory. It reads the file named by FILE.
import { readFileSync } from 'node:fs';
import { serve } from '@hono/node-server';
import { Hono } from 'hono';

const bytes = readFileSync(process.env.FILE ?? '');
const app = new Hono().get('/program', (context) => context.body(bytes));
serve({ fetch: app.fetch, hostname: '127.0.0.1', port: 0 }, ({ port }) =>
  console.log(`Hono is ready at http://127.0.0.1:${port}`),
);
