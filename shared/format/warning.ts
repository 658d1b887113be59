import type { Code } from '../errors/codes.ts';
import type { Diagnostic } from '../errors/diagnostic.ts';
import { errorDiagnostic, type Particulars } from '../errors/ne-error.ts';

export function warning(code: Code, message: string, particulars?: Particulars): Diagnostic {
  return { ...errorDiagnostic(code, message, particulars), severity: 'warning' };
}
