// The patterns of the OpenAPI document, in the syntax that regular expressions share across
// languages. Python has no \p{L}, Go has no \u2028, and Java takes [ in a class for another class.

/** The ASCII characters that are no letter, digit, hyphen or underscore. */
const MARKS = String.raw`\x00-\x2c\x2e\x2f\x3a-\x40\x5b-\x5e\x60\x7b-\x7f`;

/** Each plain spelling takes at least what ours does, so no client refuses a good value. */
const SPELLINGS = [
  [String.raw`\p{Cc}\u2028\u2029`, String.raw`\x00-\x1f\x7f-\x9f`],
  [String.raw`[\p{L}\p{N}_-]`, `[^${MARKS}]`],
  [String.raw`[\p{L}\p{M}\p{N}-]`, `[^${MARKS}_]`],
  [String.raw`()[\]`, String.raw`()\[\]`],
] as const;

interface Patterned {
  type?: unknown;
  pattern?: string;
  allOf?: Patterned[];
}

/** Of several patterns only the last and narrowest stays: code generators take `allOf` for a class. */
export function makePatternPortable(schema: Patterned): void {
  if (schema.type === 'string' && schema.allOf) {
    schema.pattern = schema.allOf.at(-1)?.pattern;
    delete schema.allOf;
  }
  for (const [ours, plain] of SPELLINGS) schema.pattern &&= schema.pattern.replaceAll(ours, plain);
}
