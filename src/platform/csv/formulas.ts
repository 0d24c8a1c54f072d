// A spreadsheet runs a cell that starts like a formula. An apostrophe in front keeps it text.
// Text that already has such apostrophes gets one more, so that taking one off is always right.
// Shops also put one before a phone number or an id, to keep its leading zero.
const LIKE_FORMULA = /^'*[=+\-@\t\r＝＋－＠]|^'+\(?\d[\d ()./-]{3,}$/;

export function guardText(text: string): string {
  return LIKE_FORMULA.test(text) ? `'${text}` : text;
}

/** Also reads ="0171", with which some programs keep a leading zero. */
export function unguardText(cell: string): string {
  if (cell.startsWith("'") && LIKE_FORMULA.test(cell)) return cell.slice(1);
  return /^="([^"]*)"$/.exec(cell)?.[1] ?? cell;
}
