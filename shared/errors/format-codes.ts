import type { CodeInfo } from './code-info.ts';

export const FORMAT_CODES = {} as const satisfies Record<string, CodeInfo>;
