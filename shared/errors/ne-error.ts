import { CODES, type Code, isCode } from './codes.ts';
import type { Diagnostic } from './diagnostic.ts';

/** Where a finding is, and its fix if there is a better one than the code's own. */
export type Particulars = Pick<Diagnostic, 'file' | 'line' | 'column' | 'source' | 'symbol' | 'hint'>;

export function errorDiagnostic(code: Code, message: string, particulars: Particulars = {}): Diagnostic {
  return { severity: 'error', code, message, ...particulars, hint: particulars.hint ?? CODES[code].fix };
}

export interface NeErrorOptions extends Particulars {
  cause?: unknown;
  retryAfterSeconds?: number;
  /** Every finding, where the error stands for several. */
  diagnostics?: Diagnostic[];
}

/** The one error class: a stable code, a message that names the cause, and diagnostics with fixes. */
export class NeError extends Error {
  override readonly name = 'NeError';
  readonly code: Code;
  readonly hint: string;
  readonly diagnostics: Diagnostic[];
  readonly retryAfterSeconds: number | undefined;

  constructor(code: Code, message: string, options: NeErrorOptions = {}) {
    const { cause, retryAfterSeconds, diagnostics, ...particulars } = options;
    super(message, { cause });
    this.code = code;
    this.hint = particulars.hint ?? CODES[code].fix;
    this.diagnostics = diagnostics ?? [errorDiagnostic(code, message, particulars)];
    this.retryAfterSeconds = retryAfterSeconds;
  }
}

/** Throws all the findings as one error, named after the first, if any of them is an error. */
export function throwIfErrors(diagnostics: Diagnostic[]): void {
  const first = diagnostics.find(({ severity }) => severity === 'error');
  if (!first) return;
  throw new NeError(isCode(first.code) ? first.code : 'invalid_module', first.message, {
    hint: first.hint,
    diagnostics,
  });
}
