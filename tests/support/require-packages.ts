import { execFileSync, spawnSync } from 'node:child_process';

function isInstalled(name: string): boolean {
  return /^Status: install ok installed$/m.test(
    spawnSync('dpkg-query', ['--status', name], { encoding: 'utf8' }).stdout,
  );
}

/** Installs the Debian packages that one occasional test needs, and that are too large for everyone's set-up. */
export function requirePackages(names: string[]): void {
  const missing = names.filter((name) => !isInstalled(name));
  if (missing.length === 0) return;
  const install = ['install', '--yes', '--no-install-recommends', ...missing];
  if (process.getuid?.() !== 0) throw new Error(`First run: sudo apt-get ${install.join(' ')}`);
  console.log(`Installing ${missing.join(', ')}`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  for (const args of [['update'], install]) execFileSync('apt-get', ['-qq', ...args], { env, stdio: 'inherit' });
}
