// How text in another code page gives itself away when it is read as Windows-1252.
const SIGNS = [
  // Cyrillic, Greek, and the letters of DOS and the old Macintosh.
  /[À-ÿ]{5}|(?<!\p{L})[À-ÿ]{4}(?!\p{L})/u,
  /\p{Ll}[À-ÞŠŒŽŸ]|Ÿ|\p{L}[ŠŒŽ]\p{Ll}/u,
  /\p{L}[‚ƒ„†‡ˆ‰‹›˜¡-©«-¬¯-³µ¶¸-¿×÷]\p{L}/u,
  /\p{L}[‚ƒ„ˆ‰˜]|(?<!\p{L})(\p{Lu}—\p{Ll}|[B-DF-HJ-NP-TV-Z][jlr]?š[b-df-hj-np-t])/u,
  // UTF-8, in a file that is not all UTF-8.
  /[ÂÃ][¡-¿]|â€/u,
  // Central European letters, which become western ones in places where those never stand.
  /[aeiouAEIOU]ø|[øØ][áíéì]/u,
  /[ìù]\p{Ll}|\p{L}ò[aeiouk]|[èÈ][aeioáí]|[aiuáí]è(?!\p{L})/u,
  /iæ(?!\p{L})|ñ[b-df-hj-np-t]|õ(?!e)|\p{L}{3}[³¹]|(?<![\p{L}\d])[£¯]\p{Ll}{2}|\p{L}º\p{L}/u,
  // Turkish ones.
  /[yY]ý|[aeiouyAEIOU]þ[aei](?!\p{L})/u,
];

export function looksGarbled(text: string): boolean {
  return /\P{ASCII}/u.test(text) && SIGNS.some((pattern) => pattern.test(text));
}

/** For a reading that is offered: no signs, capitals or other scripts in the middle of a word. */
export function looksSound(text: string): boolean {
  const odd =
    /\p{sc=Latin}\p{sc=Cyrillic}|\p{Ll}(?!\p{ASCII})\p{Lu}|\p{L}(?!\p{ASCII})[\p{S}\p{C}ƒ]/u;
  return !odd.test(text);
}

/** Those in which a spreadsheet in Europe most often saves a file. */
export const USUAL_CODE_PAGES = [
  'windows-1250',
  'macintosh',
  'windows-1251',
  'windows-1254',
  'cp850',
];
