import { constants } from 'node:os';
import { InvalidArgumentError } from 'commander';
import { z } from 'zod';

function parser<T>(schema: z.ZodType<T>, expected: string): (text: string) => T {
  return (text) => {
    const parsed = schema.safeParse(text);
    if (!parsed.success) throw new InvalidArgumentError(`It must be ${expected}.`);
    return parsed.data;
  };
}

export const count = parser(z.coerce.number().int().positive(), 'a whole number of at least 1');
export const countOrZero = parser(z.coerce.number().int().nonnegative(), 'a whole number');
export const positive = parser(z.coerce.number().positive(), 'a number above 0');
export const baseUrl = parser(
  z.url({ protocol: /^https?$/ }).transform((url) => url.replace(/\/+$/, '')),
  'a URL such as http://localhost:8787',
);

/** Exits with the tool's code, or 2 if it could not measure. Exiting, on a signal too, ends the servers it started. */
export async function runToExit(tool: () => Promise<number>): Promise<void> {
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  }
  const code = await tool().catch((error: Error) => {
    console.error(error.cause instanceof Error ? `${error.message}: ${error.cause.message}` : error.message);
    return 2;
  });
  process.stdout.write('', () => process.exit(code));
}
