import { openQueue, openStore } from '../../services/api/node/open-storage.ts';
import { createLog } from '../../shared/log.ts';
import { Metrics } from '../../shared/metrics.ts';
import { parseSettings } from '../../shared/settings.ts';

/** Its own connections to the store and the queue that the settings name, as one more process would have. */
export async function openBackend(env) {
  const [store, queue] = [await openStore(env), await openQueue(env)];
  return { store, queue, settings: parseSettings(env), log: createLog('silent'), metrics: new Metrics() };
}
