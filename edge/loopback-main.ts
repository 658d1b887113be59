// The rehearsal's entry point. It is a file of its own, so that no setting can make a deployed Worker take writes with no token.
import { createWorker } from './worker.ts';

export default createWorker({ loopback: true });
