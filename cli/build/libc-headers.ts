import { cp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { prepareMusl } from '../../packages/libc/build/prepare-musl.ts';
import { buildOnce } from '../../services/translator/toolchain/build-once.ts';
import { digestInputs } from '../../services/translator/toolchain/digest-inputs.ts';
import { cacheDir, projectRoot } from '../../services/translator/toolchain/locations.ts';

const PORT_HEADERS = 'packages/libc/port/include/bits';
/** Later ones replace earlier ones, in the order that libc itself is compiled with. */
const MUSL_HEADERS = { include: '', 'arch/generic/bits': 'bits', 'arch/x86_64/bits': 'bits' };

/** The folder of the headers that libc is built with. The host's own may be for another system, or not there at all. */
export function libcHeaders(): Promise<string> {
  return buildOnce('libc-headers', digestInputs(['packages/libc/build', PORT_HEADERS]), async (folder) => {
    const musl = join(folder, 'musl');
    await prepareMusl(join(cacheDir(), 'downloads'), musl);
    for (const [from, to] of Object.entries(MUSL_HEADERS))
      await cp(join(musl, from), join(folder, to), { recursive: true });
    await cp(join(projectRoot, PORT_HEADERS), join(folder, 'bits'), { recursive: true });
    await rm(musl, { recursive: true });
  });
}
