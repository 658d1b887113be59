import type { CodeInfo } from './code-info.ts';

export const CLIENT_CODES = {} as const satisfies Record<string, CodeInfo>;
