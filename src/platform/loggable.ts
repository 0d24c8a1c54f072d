// What the log may keep of an error. Its message can quote whatever it was about.
import { databaseSaid } from './database/faults.ts';
import { describeError, WaypostError } from './errors.ts';

const LONGEST = 300;

/** After one of these, what is quoted is the name of a table, a property or a file. */
const NAMING =
  'relation|table|column|constraint|index|schema|type|argument|field|reading|open|mkdir|scandir';

const NAME = `\\b(?:${NAMING}) ["'\`][\\w./ -]+["'\`]|\`prisma\\.[\\w.$]+\\(\\)\``;

/** A value may hold quotes and line breaks of its own, so all that follows its start goes too. */
const VALUE = /(?:["`“{]|(?<!\w)').*/.source;

const NAME_OR_VALUE = new RegExp(`(${NAME})|${VALUE}`, 'gis');

/** Mail addresses, links, tokens and phone numbers, which need no quotes to be known. */
const TELLTALE = /\S*(?:@|:\/\/)\S*|(?<![\w/-])(?=[\w-]*\d)[\w-]{20,}|\+?\d(?:[ -]?\d){6,}/g;

export function withoutValues(text: string): string {
  return text
    .slice(0, 4 * LONGEST)
    .replace(NAME_OR_VALUE, (_, name) => name ?? '…')
    .replace(TELLTALE, '…')
    .replace(/\s+/g, ' ')
    .slice(0, LONGEST);
}

export function loggable(error: unknown): string {
  if (error instanceof WaypostError) return error.code;
  const said = databaseSaid(error);
  if (said) return `Postgres ${said.code}: ${withoutValues(said.message)}`;
  return withoutValues(describeError(error));
}

/** The code that an error came from. Its message, which may look like such lines, is left out. */
export function placesOf(error: unknown): string[] | undefined {
  if (!(error instanceof Error)) return undefined;
  const frames = error.stack?.replace(error.message, '').match(/(?<=^ +at ).*$/gm);
  return frames?.slice(0, 5);
}
