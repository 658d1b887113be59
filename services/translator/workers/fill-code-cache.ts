// Loads a worker's code, so that Node's compile cache holds it. Workers only read that cache: one that could write it
// could take over the next owner's worker.
import { flushCompileCache } from 'node:module';
import '../link/rewrite-wasm.ts';
import './run-task.ts';

flushCompileCache();
// Not exit(), which can wait for ever on the threads that compile Binaryen.
process.kill(process.pid, 'SIGKILL');
