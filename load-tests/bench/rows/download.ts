import { randomBytes } from 'node:crypto';
import { c, toBitcode } from '#tests/support/clang';
import type { App } from '../../common/apps.ts';
import { figure } from '../../common/table.ts';
import { startBareHono, startNginx } from '../file-servers.ts';
import { requestsPerSecond } from '../request-rate.ts';
import { resultOf } from '../result.ts';
import type { Row } from '../row.ts';
import { checkedBuild } from '../through-service.ts';
import { interleave } from '../timing.ts';

const PADDING_BYTES = 295_000;
const SECONDS = 2;

async function paddedApp(): Promise<App> {
  const text = `#include "ne_core/ne_core.h"
    static const volatile char padding[] = "${randomBytes(PADDING_BYTES / 2).toString('hex')}";
    int32_t ne_core_main(int32_t argc, char *argv[]) { return !padding[argc]; }`;
  return { modules: [await toBitcode(c(text), ['-O2'])], libc: false, stdout: '' };
}

export const download: Row = {
  runs: 7,
  async measure({ caller }, runs) {
    const { upload, programs } = await checkedBuild(caller, await paddedApp());
    const bytes = programs['x86-64'];
    const ours = `${caller.url}/artifact/${upload.hash}/x86-64`;
    await using hono = await startBareHono(bytes);
    await using nginx = await startNginx(bytes);
    for (const url of [ours, hono.url, nginx.url]) {
      const reply = await fetch(url, { headers: { 'accept-encoding': 'identity' } });
      const isSame = Buffer.compare(await reply.bytes(), bytes) === 0 && !reply.headers.has('content-encoding');
      if (!isSame) throw new Error(`${url} does not serve the program's plain bytes`);
      await requestsPerSecond(url, 1);
    }
    const rates = await interleave(runs, {
      ours: () => requestsPerSecond(ours, SECONDS),
      hono: () => requestsPerSecond(hono.url, SECONDS),
      nginx: () => requestsPerSecond(nginx.url, SECONDS),
    });
    return [
      resultOf({
        work: 'A hot 300 KB artifact',
        unit: 'requests/s',
        ours: rates.ours,
        baseline: ['bare Hono', rates.hono],
        relation: 'the rate',
        target: { atLeast: 0.95 },
        beside: [['nginx', rates.nginx]],
        note: `${figure(bytes.length)} bytes, not encoded`,
      }),
    ];
  },
};
