// A built-in library: an archive for each target. Those of the main targets are built together, and that of a further
// target when the first program needs it. Its digest is known beforehand, so the toolchain's id is the same either way.
import { existsSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { isMainTarget, TARGETS, type Target } from '#shared/targets';
import { type ArchiveInputs, type ArchiveTools, archiveIn, buildArchives } from './build-archives.ts';
import { buildOnce, partFolder } from './build-once.ts';
import { LatePart, type OnWait, simplyWait, type WaitFor } from './late-part.ts';

export interface Workplace {
  targets: readonly Target[];
  /** A folder that is removed afterwards. */
  scratch: string;
  /** Told the share that is done. */
  onProgress: (share: number) => void;
}

export interface Recipe {
  /** Of its folders. */
  name: string;
  /** Of all that goes into the archives. */
  digest: string;
  /** What a build that waits for it is told. */
  title: string;
  inputs(workplace: Workplace): Promise<ArchiveInputs>;
}

/** Of the whole time, what clang takes. */
const INPUTS_SHARE = 0.6;
const STEPS = 20;

function inSteps(text: string, report: OnWait): (share: number) => void {
  let reached = -1;
  return (share) => {
    const step = Math.floor(share * STEPS);
    if (step > reached) report(`${text}: ${(step * 100) / STEPS}%`);
    reached = step;
  };
}

export class Library {
  /** Where the main targets' archives and the table of symbols are, once they are built. */
  readonly dir: string;
  readonly #tools: ArchiveTools;
  readonly #recipe: Recipe;
  readonly #parts = new Map<string, LatePart<string>>();

  constructor(tools: ArchiveTools, recipe: Recipe) {
    this.#tools = tools;
    this.#recipe = recipe;
    this.dir = partFolder(recipe.name, recipe.digest);
  }

  /** Builds the archives of the main targets, or of a further one, unless they are there. Returns their folder. */
  build(report?: OnWait, further?: Target): Promise<string> {
    const { digest, title, inputs } = this.#recipe;
    const targets = further ? [further] : TARGETS;
    const name = this.#nameFor(further);
    const progress = inSteps(`Building ${title}${further ? ` for ${further}` : ''}, once`, (text) => {
      if (report) process.stderr.write(`${text}\n`);
      report?.(text);
    });
    // Here, since it may be another process that builds it.
    if (!existsSync(partFolder(name, digest))) progress(0);
    return buildOnce(name, digest, async (folder) => {
      const scratch = join(folder, 'scratch');
      await mkdir(scratch);
      const made = await inputs({ targets, scratch, onProgress: (share) => progress(share * INPUTS_SHARE) });
      const onProgress = (share: number): void => progress(INPUTS_SHARE + share * (1 - INPUTS_SHARE));
      await buildArchives(this.#tools, made, { targets, folder, onProgress });
      await rm(scratch, { recursive: true });
    });
  }

  /** The path of its archive for a target. */
  async archive(target: Target, waitFor: WaitFor = simplyWait): Promise<string> {
    const further = isMainTarget(target) ? undefined : target;
    const folder = partFolder(this.#nameFor(further), this.#recipe.digest);
    if (!existsSync(folder)) {
      const part = this.#parts.get(folder) ?? new LatePart((report) => this.build(report, further));
      this.#parts.set(folder, part);
      await waitFor(part);
    }
    return archiveIn(folder, target);
  }

  #nameFor(further?: Target): string {
    return further ? `${this.#recipe.name}-${further}` : this.#recipe.name;
  }
}
