import { isVoid } from '../../domain/orders/status.ts';
import type { Document } from '../../messaging/transport.ts';
import { dayIn } from '../../platform/calendar.ts';
import { wordsOf } from '../../platform/languages/words.ts';
import { writeDay, writeMoney } from '../../platform/languages/write.ts';
import { Sheet, type Style } from './sheet.ts';

/** None until it is paid for, and none once its order is cancelled. */
export const giftCertificatePdf: Document = async (subject) => {
  const { giftCertificate: gift, order, workspace } = subject;
  if (!gift?.issuedAt || !order || isVoid(order)) return [];
  const words = wordsOf(subject, 'documents');
  const { name: author, timeZone } = workspace;
  const { language } = words;
  const title = words.giftCertificate;
  const name = `gift-${order.code}`;
  const sheet = new Sheet({ name, title, author, language, date: gift.issuedAt });
  const centred = (above: number, text: string | null | false, style: Style): void => {
    if (!text) return;
    sheet.space(above);
    sheet.text(text, style, 'center');
  };

  centred(70, author, 'heading');
  centred(10, title, 'title');
  centred(6, gift.sandbox && words.rehearsal, 'strong');
  centred(40, writeMoney(words, gift.amount, gift.currency), 'display');
  centred(30, gift.recipientName && `${words.giftFor} ${gift.recipientName}`, 'large');
  centred(14, gift.message, 'large');
  sheet.space(44);
  sheet.makeRoom(190);
  sheet.rule();
  centred(12, words.giftCode, 'quiet');
  centred(2, gift.code, 'title');
  sheet.space(12);
  sheet.rule();
  centred(16, words.howToRedeem, 'plain');
  centred(14, `${words.issuedOn} ${writeDay(words, dayIn(timeZone, gift.issuedAt))}`, 'quiet');
  centred(2, gift.expiresOn && `${words.validUntil} ${writeDay(words, gift.expiresOn)}`, 'strong');
  centred(2, `${words.questions} ${workspace.email}`, 'quiet');
  return [await sheet.finish()];
};
