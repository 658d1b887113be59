import type { Log } from '../log.ts';
import type { Metrics } from '../metrics.ts';
import type { Queue } from '../queue/queue.ts';
import type { Settings } from '../settings.ts';
import type { Store } from '../store/store.ts';
import type { BuildEvents } from './build-events.ts';

/** What the API and the translator both work with. */
export interface Backend {
  store: Store;
  queue: Queue;
  settings: Settings;
  log: Log;
  metrics: Metrics;
  /** Shared by an API and a translator in one process, so that waiting clients are woken without polling. */
  events?: BuildEvents;
}
