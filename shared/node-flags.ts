/**
 * For every process that runs for long. Left alone, V8 doubles its young generation now and then under a steady load,
 * up to 128 MiB on a large machine, for objects that do not outlive a request. Only the command line can limit that.
 */
export const LONG_RUNNING_FLAGS = ['--max-semi-space-size=8'];
