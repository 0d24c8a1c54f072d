import { plainSigns } from './words.ts';

export const PHONE_NUMBER = /^\+?[\d ()./-]*\d[\d ()./-]*$/;

/** Unicode keeps each script's digits in a row from zero to nine, and some rows touch. */
function plainDigit(digit: string): string {
  const point = digit.codePointAt(0) as number;
  let before = 0;
  while (/\p{Nd}/u.test(String.fromCodePoint(point - before - 1))) before++;
  return String(before % 10);
}

/** A number in plain digits and signs, grouped as it was typed. */
export function cleanPhoneNumber(typed: string): string {
  return plainSigns(typed)
    .replace(/(?!\d)\p{Nd}/gu, plainDigit)
    .replace(/(?<=\d)ー(?=\d)/g, '-')
    .replace(/^tel: */i, '')
    .replace(/^\( *\+ *([\d ]*\d) *\) */, '+$1 ')
    .trim();
}
