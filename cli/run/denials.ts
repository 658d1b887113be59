// To a program, a file outside its sandbox is only "Permission denied". The runtime notes each, and this says why.
import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';

/** In the run's temporary folder. runtime/portable/filesystem/access.c writes it: paths, each ended by a zero. */
export const denialsFile = (temporary: string): string => join(temporary, '.ne-denied');

const LONGEST_NOTES = 1024 * 1024;

/**
 * The denial that the user will want explained: of a file that they named or, if the program failed, of any in the
 * working folder, or else the last. A program that merely looks for a file of settings gets no word.
 */
export function tellingDenial(temporary: string, args: string[], hasFailed: boolean): string | undefined {
  // The program can put anything there.
  const notes = lstatSync(denialsFile(temporary), { throwIfNoEntry: false });
  if (!notes?.isFile() || notes.size > LONGEST_NOTES) return undefined;
  const paths = readNotes(denialsFile(temporary));
  const isNear = (path: string): boolean => resolve(path).startsWith(process.cwd() + sep);
  return (
    paths.findLast((path) => args.some((arg) => arg === path || arg.endsWith(`=${path}`))) ??
    paths.findLast((path) => isNear(path) && (hasFailed || existsSync(path))) ??
    (hasFailed ? paths.findLast((path) => existsSync(path)) : undefined)
  );
}

function readNotes(file: string): string[] {
  try {
    return readFileSync(file, 'utf8').split('\0').filter(Boolean);
  } catch {
    return [];
  }
}

export async function explainDenial(path: string, hasDirs: boolean): Promise<void> {
  const { printDiagnostics } = await import('../terminal/report.ts');
  const [reason, hint] = hasDirs
    ? ['it is in no folder that --dir gave', 'Give its folder too, with another --dir.']
    : [
        'its manifest does not ask for your files',
        'Its author can add `- dependency: {name: ne_filesystem, major: 1}` to manifest.yaml. As it is, it can read standard input: `… < FILE`.',
      ];
  const message = `The program was denied ${JSON.stringify(path.slice(0, 200))}, because ${reason}.`;
  printDiagnostics([{ severity: 'warning', code: 'file_denied', message, hint }]);
}
