import { type Logger, pino } from 'pino';
import type { Settings } from './settings.ts';

export type Log = Logger;

/** One JSON object a line on standard output, or in a Worker one object for each call to the console. */
export function createLog(level: Settings['logLevel']): Log {
  const formatters = { level: (label: string) => ({ level: label }) };
  return pino({
    level,
    base: undefined,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters,
    browser: { asObject: true, serialize: true, formatters },
  });
}
