import { WaypostError } from '../errors.ts';

export interface Problem {
  /** As a spreadsheet numbers it. Null: the whole file. */
  row: number | null;
  column: string | null;
  cause: string;
}

export const MAX_PROBLEMS = 100;

export function sentenceOf({ row, column, cause }: Problem): string {
  if (row === null) return cause;
  return `Row ${row}${column ? `, column "${column}"` : ''}: ${cause}`;
}

export function firstProblems(found: readonly Problem[]): Problem[] {
  return found.toSorted((a, b) => (a.row ?? 0) - (b.row ?? 0)).slice(0, MAX_PROBLEMS);
}

/** The refusal of a file, with every problem in its message and in `problems`. */
export function badFile(found: readonly Problem[]): WaypostError {
  const problems = firstProblems(found);
  const more = found.length < MAX_PROBLEMS ? [] : [`Stopped after ${MAX_PROBLEMS} problems.`];
  const message = [...problems.map(sentenceOf), ...more, 'Nothing was imported.'].join('\n');
  return new WaypostError('INVALID_INPUT', message, { problems });
}

export function unreadable(cause: string, row: number | null = null): WaypostError {
  return badFile([{ row, column: null, cause }]);
}

/** What is wrong with one cell, in words that follow its value: "is not a number." */
export class BadCell extends Error {}

/** Collects what is wrong with a file, so that it can be put right in one go. */
export class Problems {
  readonly #found: Problem[] = [];
  readonly #limit: number;

  /** The file is refused as soon as there are `limit` problems. */
  constructor(limit = MAX_PROBLEMS) {
    this.#limit = limit;
  }

  get all(): readonly Problem[] {
    return this.#found;
  }

  get count(): number {
    return this.#found.length;
  }

  add(row: number, column: string | null, cause: string): void {
    if (this.#found.push({ row, column, cause }) === this.#limit) this.refuseIfAny();
  }

  refuseIfAny(): void {
    if (this.count > 0) throw badFile(this.#found);
  }
}

/** A value in a message: short, and with no control characters. */
export function quoted(value: string): string {
  return JSON.stringify(value.length > 60 ? `${value.slice(0, 60).toWellFormed()}…` : value);
}
