import type { Attachment } from '../../messaging/transport.ts';
import { drawCode } from './barcode.ts';
import { factRows, letterhead } from './sections.ts';
import { Sheet } from './sheet.ts';
import { contactLine, outingFacts, type TicketFace } from './ticket-face.ts';

const WIDTHS = { qrcode: 190, code128: 380 };

/** One guest's ticket. It leaves out the voucher's address, which opens the others' too. */
export async function ticketPdf(face: TicketFace, date: Date): Promise<Attachment> {
  const { voucher, words, language, holder, code, symbology } = face;
  const { order, issuer } = voucher;
  const title = `${words.ticket} ${order.code}`;
  const name = `${order.code}-${face.participant.position + 1}`;
  const sheet = new Sheet({ name, title, author: issuer.name, language, date, band: issuer.color });

  letterhead(sheet, issuer.name, title, order.sandbox ? words.testTicket : undefined);
  factRows(sheet, [
    { label: words.guest, value: holder },
    ...face.details,
    ...outingFacts(words, voucher),
  ]);
  sheet.rule();
  sheet.space(18);
  if (symbology) sheet.draw(await drawCode(symbology, code), WIDTHS[symbology]);
  sheet.space(8);
  sheet.text(code, symbology ? 'large' : 'title', 'center');
  sheet.space(18);
  sheet.rule();
  sheet.text(`${words.states.READY} ${words.mayChange}`, 'quiet');
  sheet.text(`${words.contact} ${contactLine(face)}`, 'quiet');
  return sheet.finish();
}
