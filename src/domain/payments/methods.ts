// A method is stored as staff wrote it. Spellings that differ only in case or spacing are one.

/** Of money that changed hands in a way that staff did not name. */
export const UNNAMED_METHOD = 'Manual';

/** Folded here, since what Postgres takes for a letter depends on its locale. */
export function methodKey(method: string): string {
  return method.normalize('NFKC').toUpperCase().toLowerCase().replace(/\s+/g, ' ');
}
