import { buildToolchain } from '../services/translator/toolchain/build-toolchain.ts';
import { NeError } from '../shared/errors/ne-error.ts';

try {
  await buildToolchain();
} catch (error) {
  if (!(error instanceof NeError)) throw error;
  console.error(`${error.message}\n${error.hint}`);
  process.exitCode = 1;
}
