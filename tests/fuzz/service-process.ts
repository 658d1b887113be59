// The service under test has a process of its own, so that the fuzzer outlives its crash and sees its hang.
import { startService } from '../support/service.ts';

const service = await startService({
  NE_LOG_LEVEL: 'error',
  NE_MAX_BUILD_SECONDS: '20',
  NE_MAX_WRITES_PER_MINUTE: '1000000',
});
process.once('disconnect', () => service.close().finally(() => process.exit()));
process.send?.(service.url);
