// Every command and flag. A command's code is imported only when it runs.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { ALL_TARGETS, parseArtifactName, parseTarget, type Target } from '#shared/targets';
import { isThin } from './edition.ts';
import { moveToNode24 } from './node-24.ts';
import { isSource } from './run/reference.ts';

const APP = 'a build’s hash, name@range, or a .ne file';
const MACHINES = ALL_TARGETS.join(', ');

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function parsedBy<T>(parse: (text: string) => T | undefined, expected: string): (text: string) => T {
  return (text) => {
    const value = parse(text);
    if (value === undefined) throw new InvalidArgumentError(`It must be ${expected}.`);
    return value;
  };
}

const LANGUAGES = new Map(Object.entries({ c: 'c', 'c++': 'c++', cpp: 'c++', cxx: 'c++', rust: 'rust', rs: 'rust' }));
const parseLanguage = (text: string): string | undefined => LANGUAGES.get(text.toLowerCase());

const hash = parsedBy((text) => (/^[0-9a-f]{64}$/i.test(text) ? text : undefined), '64 hex digits');
const wholeNumber = parsedBy((text) => (/^\d+$/.test(text) ? Number(text) : undefined), 'a whole number');

export function defineCommands(program: Command): void {
  const define = (usage: string, summary: string, needs: { service?: true; node24?: true; full?: true }): Command => {
    const command = program
      .command(usage, { hidden: isThin && (needs.node24 ?? needs.full) })
      .summary(summary)
      .description(`${summary[0]?.toUpperCase()}${summary.slice(1)}.`);
    if (command.name() !== 'serve') command.option('--json', 'print the result, or the error, as JSON');
    if (needs.service) command.option('--url <url>', 'the service, in place of NE_URL');
    if (needs.node24) command.hook('preAction', moveToNode24);
    // --json and --url may come before the command's name too.
    return command.hook('preAction', () => {
      for (const [name, value] of Object.entries(program.opts())) {
        if (command.getOptionValue(name) === undefined) command.setOptionValue(name, value);
      }
    });
  };
  const local = (name: string, summary: string): Command =>
    define(name, summary, { node24: true })
      .argument('<file>', 'a .ne')
      .option('-p, --package <file>', 'a dependency, as name_1.2.3.ne; installed ones are found', collect);
  const sending = (command: Command): Command =>
    command
      .option('--no-wait', 'return while the build is pending')
      .option('--force', 'send the file even if the service has it, to repair its copy');

  program.commandsGroup('Run:');
  define('run', 'run an app in its sandbox', { service: true })
    .argument('<app>', `${APP}; or a source file or project folder, to compile first`)
    .argument('[args...]', 'for the program: everything after the app')
    .option('--allow', 'give the permissions that it asks for, now and on later runs')
    .option('--local', 'translate a .ne on this machine, even if the service answers')
    .option('--debug', 'translate it on this machine so that a crash prints a stack trace')
    .option('--dir <folder>', 'give it just this folder of your files, for this run (repeatable)', collect)
    .option('--arch <arch>', 'wasm, or this machine’s own', parsedBy(parseTarget, 'wasm, x86-64, arm64 or riscv64'))
    .option('-e, --env <name[=value]>', 'pass a variable on to the program', collect)
    .passThroughOptions()
    .addHelpText(
      'after',
      '\nIt exits as the program does, or with 126 for want of consent, or 125 if it cannot start it.',
    )
    .action(async (app, args, options) => {
      const runHere = async (): Promise<void> => {
        await moveToNode24();
        await (await import('./commands/run-here.ts')).runHere(app, args, options);
      };
      if (options.local || options.debug || isSource(app)) return runHere();
      return (await import('./commands/run.ts')).run(app, args, options, runHere);
    });
  define('fetch', 'download an app, to run offline or to keep', { service: true })
    .argument('<app>', APP)
    .option(
      '--arch <arch>',
      `${MACHINES} or portable (default: this machine’s)`,
      parsedBy(parseArtifactName, `${MACHINES} or portable`),
    )
    .option('-o, --output <file>', 'save it here, and not in the cache')
    .option('--bundle', 'save a zip of the program and its data files')
    .action(async (app, options) => (await import('./commands/fetch.ts')).fetchApp(app, options));

  program.commandsGroup('Find:');
  define('search', 'find published packages by name and description', { service: true })
    .argument('[words...]', 'that must all match, in any case (default: list every package)')
    .option('--limit <count>', 'show at most this many', wholeNumber, 50)
    .action(async (words, options) => (await import('./commands/search.ts')).search(words, options));
  define('info', 'show a package: its versions, needs and sizes', { service: true })
    .argument('<name[@range]>', 'such as lua, or lua@5.4.4')
    .option('--readme', 'print its README instead')
    .action(async (name, options) => (await import('./commands/info.ts')).info(name, options));

  program.commandsGroup('Write:');
  define('init', 'write a small project that builds and runs', { full: true })
    .argument('[folder]', 'where', '.')
    .option('-l, --language <name>', 'c, c++ or rust', parsedBy(parseLanguage, 'c, c++ or rust'), 'c')
    .action(async (folder, options) => (await import('./commands/init.ts')).init(folder, options));
  define('build', 'compile C, C++ or Rust, and pack a .ne', { node24: true })
    .usage('[options] [files...] [-- compiler flags]')
    .argument(
      '[files...]',
      'sources to compile; headers, modules, .ne, and what `ne-cloud env` built, to pack (default: the Cargo project)',
    )
    .option('-o, --output <file>', 'the .ne (default: named after the first file)')
    .option('-m, --manifest <file>', 'the manifest (default: the nearest manifest.yaml)')
    .option('--libc', 'depend on libc, whatever the manifest says')
    .option('-d, --data <path>', 'a data file or folder to pack', collect)
    .option('-I, --include <folder>', 'where else to look for headers', collect)
    .option('-D, --define <name[=value]>', 'a macro', collect)
    .addOption(new Option('-O, --optimise <level>', 'optimisation (default: 2)').choices([...'0123sz']))
    .option('--rustc-flag <flag>', 'a flag for rustc, where those after -- go to clang or Cargo', collect)
    .action(async (operands: string[], options) => {
      // The parser drops the `--`, but leaves what followed it at the end.
      const split = process.argv.indexOf('--');
      const flags = split < 0 ? [] : process.argv.slice(split + 1);
      const files = operands.slice(0, operands.length - flags.length);
      await (await import('./commands/build.ts')).build(files, flags, options);
    });
  define('install', 'fetch packages’ headers, and add them to the manifest', { service: true, node24: true })
    .argument('[packages...]', 'such as lua@5 (default: those in the manifest)')
    .option('-m, --manifest <file>', 'the manifest, beside which they go (default: manifest.yaml)')
    .action(async (packages, options) => (await import('./commands/install.ts')).install(packages, options));
  define('inspect', 'list what a .ne holds and needs', { node24: true })
    .argument('<file>', 'a .ne')
    .action(async (file, options) => (await import('./commands/inspect.ts')).inspect(file, options));
  local('check', 'find out, with no service, whether a .ne will build').action(async (file, options) =>
    (await import('./commands/translate.ts')).check(file, options),
  );
  local('translate', 'turn a .ne into programs, with no service')
    .option('-o, --output <folder>', 'where they go', 'out')
    .option(
      '--arch <arch>',
      `one of ${MACHINES} (repeatable; default: the first three)`,
      (text, earlier: Target[] = []) => [...earlier, parsedBy(parseTarget, `one of ${MACHINES}`)(text)],
    )
    .option('--debug', 'keep names, lines and variables, and print a stack trace on a crash')
    .option('--bundles', 'also write a zip of each with its data files')
    .action(async (file, options) => (await import('./commands/translate.ts')).translate(file, options));

  program.commandsGroup('Build an existing project:');
  define('env', 'run a build system with ne-cloud’s compiler, linker and headers', { node24: true })
    .argument('[command...]', 'such as ./configure, make, cmake or meson (default: print the variables)')
    .passThroughOptions()
    .action(async (words, options) => (await import('./commands/tools.ts')).env(words, options));
  const tools = {
    cc: 'compile and link C',
    'c++': 'compile and link C++',
    ar: 'make a static library',
    ranlib: 'index one',
  };
  for (const [name, summary] of Object.entries(tools)) {
    // Every word is the tool's, even --help and --json.
    program
      .command(name, { hidden: isThin })
      .summary(`${summary}, with the usual flags`)
      .argument('[args...]')
      .helpOption(false)
      .allowUnknownOption()
      .passThroughOptions()
      .hook('preAction', moveToNode24)
      .action(async (args) => (await import('./commands/tools.ts')).runKitTool(name, args));
  }

  program.commandsGroup('Share:');
  sending(define('upload', 'have the service build a .ne', { service: true }))
    .argument('<file>', 'a .ne')
    .action(async (file, options) => (await import('./commands/upload.ts')).upload(file, options));
  sending(define('publish', 'publish a version of a package', { service: true }))
    .argument('<file>', 'name_1.2.3.ne, or a tarball from `npm pack`')
    .action(async (file, options) => (await import('./commands/upload.ts')).publish(file, options));
  define('refresh', 'build again with today’s packages and toolchain', { service: true })
    .argument('[app]', 'a build’s hash, name@version, or a .ne file that was uploaded')
    .option('--all', 'every version of every published app, as after an upgrade')
    .option('--no-wait', 'return while the build is pending')
    .action(async (build, options) => (await import('./commands/upload.ts')).refresh(build, options));
  define('yank', 'keep a published version out of ranges, and move apps off it', { service: true })
    .argument('<name@version>', 'such as lua@5.4.4')
    .option('--undo', 'let it match again')
    .action(async (release, options) => (await import('./commands/withdraw.ts')).yank(release, options));

  program.commandsGroup('Operate:');
  define('serve', 'start the service', { node24: true })
    .option('--port <port>', 'in place of PORT (8787)')
    .option('--host <address>', 'in place of HOST (127.0.0.1)')
    .option('--data-dir <folder>', 'in place of NE_DATA_DIR (.data)')
    .action(async (options) => (await import('./commands/serve.ts')).serve(options));
  define('builds', 'list the service’s builds, newest first, as an administrator', { service: true })
    .option('--status <status>', 'only queued, translating, ready, failed, taken_down or unreadable ones')
    .option('--owner <owner>', 'only this owner’s')
    .option('--since <date>', 'only those that changed since then, such as 2026-01-31')
    .action(async (options) => (await import('./commands/builds.ts')).builds(options));
  define('transfer', 'move packages to another owner, as an administrator', { service: true })
    .argument('[packages...]', 'their names')
    .requiredOption('--to <owner>', 'the new owner, as NE_TOKENS names it')
    .option('--from <owner>', 'move all that this owner has, such as local')
    .action(async (names, options) => (await import('./commands/every-package.ts')).transfer(names, options));
  define('take-down', 'withdraw a build for good, as an administrator', { service: true })
    .argument('<hash>', 'the build', hash)
    .action(async (build, options) => (await import('./commands/withdraw.ts')).takeDown(build, options));
  define('gc', 'remove from the store what nothing refers to', { node24: true })
    .option('--dry-run', 'only list it')
    .option('--grace-seconds <seconds>', 'keep anything younger than this (default: a day)', wholeNumber)
    .option('--data-dir <folder>', 'in place of NE_DATA_DIR (.data)')
    .action(async (options) => (await import('./commands/gc.ts')).gc(options));
  program.commandsGroup('Help:').helpCommand(true);
}
