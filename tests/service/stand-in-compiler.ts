import { createHash } from 'node:crypto';
import { NeError } from '#shared/errors/ne-error';
import { TARGETS } from '#shared/targets';
import { pack } from '../support/pack.ts';

/** A `.ne` whose one module holds `words`, which the stand-in compiler reads. */
export function archive(words, files = {}) {
  return pack([], { 'main.ll': `; ${words}\ndefine void @f() { ret void }\n`, ...files });
}

export function needs(...dependencies) {
  return { 'manifest.yaml': dependencies.map((fields) => `- dependency: {${fields}}\n`).join('') };
}

export function about(fields) {
  return { 'manifest.yaml': `- pragma: {name: about, ${fields}}\n` };
}

/** Text that compresses quickly, with a period that no power of two is a multiple of. */
function filler(seed, size) {
  const noise = createHash('shake256', { outputLength: 1001 }).update(seed);
  return noise
    .digest('hex')
    .repeat(Math.ceil(size / 2000))
    .slice(0, size);
}

/**
 * Takes LLVM's place where a test is about the service, so that it can count, hold and fail compilations. A program is
 * its modules' text. A module can say `library`, `broken`, `size=<bytes>`, or `hold`, which waits for `release()`.
 * `slow=<target>` waits for that before the one target is linked, and a target in `refuses` fails.
 */
export function standInCompiler(toolchain = 'toolchain-1') {
  const gate = Promise.withResolvers();
  const compiler = {
    toolchain,
    confinement: { seccomp: true, landlock: false, resourceLimits: true },
    requests: [],
    refuses: new Map(),
    release: gate.resolve,
    summarise: async () => [],
    workerPids: () => [],
    close: async () => {},
    async compile(request) {
      const { modules, signal, onStage, targets = TARGETS } = request;
      compiler.requests.push(request);
      onStage?.('compile');
      const texts = modules.map(({ bytes }) => Buffer.from(bytes).toString());
      const text = texts.join('');
      const released = () =>
        new Promise((resolve, reject) => {
          gate.promise.then(resolve);
          signal?.addEventListener('abort', () => reject(signal.reason));
        });
      if (text.includes('hold')) await released();
      const clashes = !texts[0].includes('library') && text.includes('clash');
      if (text.includes('broken') || clashes) throw new NeError('undefined_symbol', 'f is undefined.', { symbol: 'f' });
      const size = Number(/size=(\d+)/.exec(text)?.[1] ?? 2000);
      const isProgram = !texts[0].includes('library');
      const analysis = { isProgram, portable: modules.map(({ bytes }) => bytes), stubs: [], warnings: [] };
      request.onAnalysed?.(analysis);
      const link = async (target) => {
        if (text.includes(`slow=${target}`)) await released();
        if (compiler.refuses.has(target)) throw new NeError(compiler.refuses.get(target), `No ${target} today.`);
        const program = Buffer.from(`${target} ${compiler.toolchain} ${text}${filler(target + text, size)}`);
        request.onProgram?.(target, program);
        return [target, program];
      };
      const links = isProgram ? targets.map(link) : [];
      await Promise.allSettled(links);
      const programs = isProgram ? Object.fromEntries(await Promise.all(links)) : undefined;
      return { ...analysis, programs, cache: { hits: 0, misses: modules.length } };
    },
  };
  return compiler;
}
