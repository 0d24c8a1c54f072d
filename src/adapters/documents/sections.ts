// The parts that several documents share.
import type { Fact } from '../../messaging/templates/order-facts.ts';
import type { Sheet } from './sheet.ts';

/** `warning` marks a rehearsal. */
export function letterhead(sheet: Sheet, seller: string, title: string, warning?: string): void {
  sheet.text(seller, 'heading');
  sheet.space(6);
  sheet.text(title, 'title');
  if (warning) sheet.text(warning, 'strong');
  sheet.space(14);
}

export function factRows(sheet: Sheet, facts: readonly Fact[]): void {
  for (const { label, value } of facts) {
    sheet.row([
      { text: label, share: 0.3, style: 'quiet' },
      { text: value, share: 0.7 },
    ]);
    sheet.space(3);
  }
}

/** Amounts at the right margin. The labels start at the share `from` of the width. */
export function amountRows(sheet: Sheet, facts: readonly Fact[], from = 0): void {
  for (const { label, note, value, isTotal } of facts) {
    const style = isTotal ? 'strong' : 'plain';
    sheet.row([
      ...(from > 0 ? [{ text: '', share: from }] : []),
      { text: note ? `${label}\n${note}` : label, share: 0.7 - from, style },
      { text: value, share: 0.3, style, align: 'right' },
    ]);
    sheet.rule(from);
  }
}
