// Text that is pasted from a contact card, a chat or a spreadsheet brings along what cannot be seen.

const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;

/**
 * All that is invisible, but for what belongs to the character before it: the joiners of Persian,
 * Hindi and emoji, the selectors of a kanji's or Mongolian letter's form, and the tags of a flag.
 */
const STRAY =
  /(?![\p{Join_Control}\u180e\p{Variation_Selector}\u{e0020}-\u{e007f}])\p{Default_Ignorable_Code_Point}/gu;
const UNATTACHED = /(?<=^|[ -~\p{Script=Latin}])[\p{Join_Control}\u180e]+/gu;

/** NFC would replace these forms of kanji, which families keep in their names. */
const COMPOSABLE = /[^\uf900-\ufaff\u{2f800}-\u{2fa1f}]+/gu;

/** With each accent as part of its letter. */
export function composed(typed: string): string {
  return typed.replace(COMPOSABLE, (it) => it.normalize('NFC'));
}

export function withoutInvisibles(typed: string): string {
  return typed.replace(INVISIBLE, '');
}

/** Whether there is nothing to see. */
export function isBlank(typed: string): boolean {
  return withoutInvisibles(typed).trim() === '';
}

/** A name or a postal address as it looks: with composed accents and ordinary spaces. */
export function cleanWords(typed: string): string {
  if (isBlank(typed)) return '';
  const spaced = typed.replace(STRAY, '').replace(/[\u00a0\u2000-\u200a\u202f\u205f]/g, ' ');
  return composed(spaced.replace(UNATTACHED, '').trim());
}

/** For codes and numbers, in which a wide letter or a typographer's dash means the plain one. */
export function plainSigns(typed: string): string {
  return withoutInvisibles(typed)
    .replace(/[\uff01-\uff5e]/g, (it) => it.normalize('NFKC'))
    .replace(/[\p{Pd}\u2212]/gu, '-')
    .replace(/\p{Zs}/gu, ' ')
    .trim();
}
