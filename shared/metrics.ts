import { Counter, Gauge, Histogram, Registry } from 'prom-client';

const BUCKETS = [0.001, 0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 30, 120, 600];

/** One process's figures. Every label's values come from a fixed set, never from a request. */
export class Metrics {
  readonly registry = new Registry();
  readonly requests = this.#counter('ne_http_requests_total', 'Requests answered', ['route', 'status']);
  readonly requestSeconds = this.#histogram('ne_http_request_seconds', 'Time until the reply began', ['route']);
  readonly builds = this.#counter('ne_builds_total', 'Translations finished', ['status']);
  readonly furtherTargets = this.#counter('ne_further_targets_total', 'Further targets finished', ['target', 'status']);
  readonly stageSeconds = this.#histogram('ne_build_stage_seconds', 'Time in each stage of a build', ['stage']);
  readonly modules = this.#counter('ne_module_cache_total', 'Modules looked up in the cache', ['result']);
  readonly pieces = this.#counter('ne_spread_pieces_total', 'Pieces of this translator’s builds that were spread', [
    'by',
  ]);
  readonly piecesForOthers = this.#counter('ne_help_pieces_total', 'Pieces taken from other translators’ builds', []);
  readonly invitations = this.#counter('ne_help_invitations_total', 'Invitations to help with a build', ['outcome']);
  readonly jobs = this.#counter('ne_jobs_total', 'Deliveries handled', ['kind', 'outcome']);
  readonly resends = this.#counter('ne_jobs_resent_total', 'Messages sent again for an overdue build', []);
  readonly damagedBlobs = this.#counter('ne_damaged_blobs_total', 'Downloads that met a missing or damaged blob', []);
  readonly jobsRunning = this.#gauge('ne_jobs_running', 'Deliveries being handled');
  readonly queueDepth = this.#gauge('ne_queue_depth', 'Messages waiting or being worked on');

  #counter<Label extends string>(name: string, help: string, labelNames: Label[]): Counter<Label> {
    return new Counter({ name, help, labelNames, registers: [this.registry] });
  }

  #histogram<Label extends string>(name: string, help: string, labelNames: Label[]): Histogram<Label> {
    return new Histogram({ name, help, labelNames, buckets: BUCKETS, registers: [this.registry] });
  }

  #gauge(name: string, help: string): Gauge {
    return new Gauge({ name, help, registers: [this.registry] });
  }
}
