import { buildExample } from './build-example.ts';

await buildExample();
await import('../services/api/node/main.ts');
