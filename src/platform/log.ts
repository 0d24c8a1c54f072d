import { destination, pino } from 'pino';
import { loggable } from './loggable.ts';

export const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;

export type Level = Exclude<(typeof LOG_LEVELS)[number], 'silent'>;

/**
 * A line has a fixed message, after any fields. These hold ids and names from our own code, never
 * what someone typed. Give a failure as it is under `error`: the log keeps only what is safe of it.
 */
export type Log = Record<Level, (fields: object | string, message?: string) => void> & {
  /** In a request's log: the one for work that outlives the request. */
  shared?: Log;
};

const GATHER = { milliseconds: 100, characters: 32 * 1024 };

/** A write for each request would cost more than its line, so only an error is written at once. */
function gatheringOutput(): { write(line: string): void } {
  const stderr = destination({ dest: 2, sync: true });
  let gathered = '';
  function flush(): void {
    if (gathered) stderr.write(gathered);
    gathered = '';
  }
  process.on('exit', flush);
  return {
    write(line) {
      const canWait = !line.startsWith('{"level":"error"');
      if (canWait && !gathered) setTimeout(flush, GATHER.milliseconds).unref();
      gathered += line;
      if (!canWait || gathered.length > GATHER.characters) flush();
    },
  };
}

let output: ReturnType<typeof gatheringOutput> | undefined;

/** JSON lines on standard error, which leaves standard output to a command's result. */
export function createLog(level: (typeof LOG_LEVELS)[number]): Log {
  const formatters = { level: (label: string) => ({ level: label }) };
  output ??= gatheringOutput();
  return pino<never>({ level, base: null, formatters, serializers: { error: loggable } }, output);
}
