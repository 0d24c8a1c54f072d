/** JSON in which a bigint is a string of digits, which Postgres reads back without loss. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) =>
    typeof item === 'bigint' ? String(item) : item,
  );
}
