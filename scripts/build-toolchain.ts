// With --all, also what only some programs need. With --further too, all of that for every target.
import { NeError } from '#shared/errors/ne-error';
import { ALL_TARGETS, TARGETS } from '#shared/targets';
import { buildToolchain } from '#translator/toolchain/build-toolchain';
import { archivesFor } from '#translator/toolchain/toolchain';

try {
  const toolchain = await buildToolchain();
  if (process.argv.includes('--all')) {
    const { library, fewFacets } = await toolchain.cxxLibrary.get();
    const late = [library, fewFacets, toolchain.textTables, toolchain.unwindingLibc];
    for (const target of process.argv.includes('--further') ? ALL_TARGETS : TARGETS)
      await archivesFor(toolchain, target, true, late);
  }
} catch (error) {
  if (!(error instanceof NeError)) throw error;
  console.error(`${error.message}\n${error.hint}`);
  process.exitCode = 1;
}
