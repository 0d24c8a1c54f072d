import { destination, type Logger, pino } from 'pino';

export const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;

export type Log = Logger;

/** JSON lines on standard error, which leaves standard output to a command's result. */
export function createLog(level: (typeof LOG_LEVELS)[number]): Log {
  const formatters = { level: (label: string) => ({ level: label }) };
  return pino({ level, base: null, formatters }, destination({ dest: 2, sync: true }));
}
