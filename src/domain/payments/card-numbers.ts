import type { z } from 'zod';
import { line } from '../../platform/input.ts';

/** Thirteen to nineteen digits that pass the Luhn check, and begin as a card's do. */
function holdsCardNumber(words: string): boolean {
  return (words.match(/(?<!\d)[2-6](?:[ -]?\d){12,18}(?!\d)/g) ?? []).some((number) => {
    const digits = [...number.replace(/\D/g, '')].reverse().map(Number);
    const doubled = digits.map((digit, index) =>
      index % 2 ? ((digit * 2) % 10) + Math.floor(digit / 5) : digit,
    );
    return doubled.reduce((total, digit) => total + digit) % 10 === 0;
  });
}

/** A line of text in which no card number is let through. */
export const cardless = (max: number): z.ZodString =>
  line(max).refine(
    (it) => !holdsCardNumber(it),
    'looks like a card number, which is never stored. Give its last four digits.',
  );
