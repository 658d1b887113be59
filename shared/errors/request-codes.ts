import type { CodeInfo } from './code-info.ts';

export const REQUEST_CODES = {} as const satisfies Record<string, CodeInfo>;
