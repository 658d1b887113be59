import type { Diagnostic } from '#shared/errors/diagnostic';
import { indented, plain, type Style, styled, toJson } from './text.ts';

export interface OutputOptions {
  json?: boolean;
}

/** A command's result, on standard output: as JSON, or as lines for a person. */
export function printResult({ json }: OutputOptions, result: unknown, lines: string[]): void {
  process.stdout.write(`${json ? toJson(result) : lines.map(plain).join('\n')}\n`);
}

/** The same for a document, whose lines keep their tabs. */
export function printText({ json }: OutputOptions, result: unknown, text: string): void {
  const safe = text.trimEnd().replace(/[^\t\n]+/g, plain);
  process.stdout.write(`${json ? toJson(result) : safe}\n`);
}

/** The message has such a name in its readable form. */
const MANGLED = /^(_Z|_R|\?)/;

/** As compilers do, so that an editor can find the place. */
export function formatDiagnostics(diagnostics: Diagnostic[]): string {
  const paint = (style: Style, text: string): string => styled(process.stderr, style, text);
  const texts = diagnostics.map(({ severity, code, message, file, line, column, source, symbol, hint }) => {
    const place = source ?? (file ? [file, line, line && column].filter(Boolean).join(':') : 'ne-cloud');
    const label = severity === 'warning' ? paint('yellow', 'warning:') : paint('red', 'error:');
    const lines = [
      `${paint('bold', `${plain(place)}:`)} ${label} ${indented(message, '    ')} ${paint('dim', `[${plain(code)}]`)}`,
    ];
    if (symbol && !message.includes(symbol) && !MANGLED.test(symbol))
      lines.push(`  ${paint('cyan', 'in:')} ${plain(symbol)}`);
    if (hint) lines.push(`  ${paint('cyan', 'hint:')} ${indented(hint, '        ')}`);
    return `${lines.join('\n')}\n`;
  });
  return texts.join('');
}

export function printDiagnostics(diagnostics: Diagnostic[]): void {
  process.stderr.write(formatDiagnostics(diagnostics));
}
