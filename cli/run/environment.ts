import { NeError } from '#shared/errors/ne-error';

/** How to speak to the user. Any other variable may be a secret. */
const HARMLESS = /^(LANG|LANGUAGE|LC_[A-Z]+|TZ|TERM|COLORTERM|NO_COLOR|COLUMNS|LINES)$/;
/** Where the user's files are, for a program that may open them. */
const FOR_FILES = /^(HOME|TMPDIR|XDG_(CONFIG|DATA|STATE|CACHE)_HOME)$/;
/** The launcher sets these itself. */
const RESERVED = ['NE_SANDBOX', 'NE_PRIVATE_DIR', 'NE_TEMP_DIR', 'NE_FILES_DIR', 'NE_COPIED_DIR', 'NE_DENIALS', 'PWD'];
const GRANT = /^NE_DIR_\d+$/;

/** What the program sees of the user's environment. `asked` holds `NAME`, to pass one on, or `NAME=value`. */
export function programEnvironment(asked: string[], mayUseFiles: boolean): Record<string, string> {
  const own = Object.entries(process.env).filter(
    ([name]) => HARMLESS.test(name) || (mayUseFiles && FOR_FILES.test(name)),
  );
  const more = asked.map((setting) => {
    const [, name = '', value = process.env[name]] = /^([^=]+)(?:=(.*))?$/s.exec(setting) ?? [];
    if (name && !RESERVED.includes(name) && !GRANT.test(name)) return [name, value];
    throw new NeError(
      'invalid_usage',
      `--env takes NAME or NAME=value, for any name but NE_DIR_n, ${RESERVED.join(', ')}.`,
    );
  });
  return Object.fromEntries([...own, ...more].filter(([, value]) => value !== undefined));
}
