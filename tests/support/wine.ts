// Runs Windows programs under Wine. Each process of the tests has a prefix and a server of its own, and ends both.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from './scratch-folder.ts';

const WINE = '/usr/lib/wine/wine64';
const SERVER = '/usr/lib/wine/wineserver64';
const LIBRARIES = '/usr/lib/x86_64-linux-gnu/wine/x86_64-windows';

/** Wine would fill a new prefix with 700 MB of copies. These programs need only its libraries, where they are. */
function makePrefix(): string {
  const prefix = scratchFolder();
  for (const folder of ['drive_c/windows/temp', 'dosdevices']) mkdirSync(join(prefix, folder), { recursive: true });
  symlinkSync(LIBRARIES, join(prefix, 'drive_c/windows/system32'));
  symlinkSync('../drive_c', join(prefix, 'dosdevices/c:'));
  symlinkSync('/', join(prefix, 'dosdevices/z:'));
  writeFileSync(join(prefix, '.update-timestamp'), 'disable');
  return prefix;
}

function startWine(): Record<string, string> {
  if (!existsSync(LIBRARIES))
    throw new Error("These tests need Debian's wine64, on x86-64. `npm run setup` installs it.");
  const env = {
    WINEPREFIX: makePrefix(),
    WINEDEBUG: '-all',
    // So that it downloads nothing, and starts no services.
    WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe,services.exe,explorer.exe,winedbg.exe=',
  };
  // Here, or the server would hold on to the first program's streams.
  execFileSync(SERVER, ['-p5'], { env, stdio: 'ignore' });
  // Debian's server names the folder of its socket in the prefix, and leaves that folder behind.
  const note = join(env.WINEPREFIX, 'wineserver');
  const socketFolder = existsSync(note) && /^wine-\w+/.exec(readFileSync(note, 'utf8'))?.[0];
  process.prependListener('exit', () => {
    spawnSync(SERVER, ['-k'], { env });
    if (socketFolder) rmSync(join('/tmp', socketFolder), { recursive: true, force: true });
  });
  // Wine boots whenever no program is running. This one waits for input, so it ends with this process, however that ends.
  spawn(WINE, ['C:/windows/system32/cmd.exe'], { env, stdio: ['pipe', 'ignore', 'ignore'] }).unref();
  return env;
}

let variables: Record<string, string> | undefined;

export function underWine(file: string): string[] {
  variables ??= startWine();
  const settings = Object.entries(variables).map(([name, value]) => `${name}=${value}`);
  // Wine passes HOME on only under another name, would look for its server in TMPDIR, and reads text by the locale.
  const script = 'WINEHOME=$HOME WINETMP=Z:$(printenv TMPDIR || echo /tmp) LC_CTYPE=C.UTF-8 exec env -u TMPDIR "$@"';
  return ['env', ...settings, 'sh', '-c', script, 'sh', WINE, file];
}
