// The words of vouchers, tickets and passes.
import { languageOf, type Words, wordsOf } from '../../messaging/templates/words.ts';
import type { Workspace } from '../../platform/database/client.ts';

const en = {
  voucher: 'Voucher',
  ticket: 'Ticket',
  guest: 'Guest',
  admits: 'Admits',
  included: 'Included',
  contact: 'Questions?',
  askSeller: (name: string) => `Ask ${name}.`,
  badges: {
    UNCONFIRMED: 'Not confirmed',
    DELAYED: 'Confirmed',
    READY: 'Tickets ready',
    USED: 'Used',
    CANCELLED: 'Cancelled',
  },
  states: {
    UNCONFIRMED: 'This booking is not confirmed yet. Its tickets will appear here once it is.',
    DELAYED:
      'Your places are confirmed, and the tickets are being prepared. ' +
      'You need do nothing: they will appear on this page.',
    READY: 'Show each ticket on your phone or on paper. It admits one guest, once.',
    USED: 'Every ticket of this booking has been used.',
    CANCELLED: 'This booking no longer stands, and its tickets are not valid.',
  },
  expectedBy: (time: string) => `Expect them by ${time}.`,
  moved: 'This booking has been moved to the departure below. Its ticket codes stay the same.',
  testTicket: 'This is a test booking. Its tickets admit nobody.',
  usedAt: (time: string) => `Used on ${time}.`,
  codeOf: (name: string) => `The code to scan for ${name}`,
  ticketPdf: 'Ticket as PDF',
  addToApple: 'Add to Apple Wallet',
  addToGoogle: 'Add to Google Wallet',
  wholeVoucher: 'See the whole voucher',
  mayChange: 'Your voucher always shows the present time and state of the booking.',
};

export type TicketWords = Words & typeof en;

const is: typeof en = {
  voucher: 'Ferðaskírteini',
  ticket: 'Miði',
  guest: 'Gestur',
  admits: 'Gildir fyrir',
  included: 'Innifalið',
  contact: 'Spurningar?',
  askSeller: (name) => `Hafðu samband við söluaðilann, ${name}.`,
  badges: {
    UNCONFIRMED: 'Óstaðfest',
    DELAYED: 'Staðfest',
    READY: 'Miðar tilbúnir',
    USED: 'Notað',
    CANCELLED: 'Afbókað',
  },
  states: {
    UNCONFIRMED: 'Bókunin er enn óstaðfest. Miðarnir birtast hér þegar hún hefur verið staðfest.',
    DELAYED:
      'Plássin þín eru staðfest og verið er að útbúa miðana. ' +
      'Þú þarft ekkert að gera: þeir birtast á þessari síðu.',
    READY: 'Sýndu hvern miða í símanum eða á pappír. Hann gildir einu sinni, fyrir einn gest.',
    USED: 'Allir miðar bókunarinnar hafa verið notaðir.',
    CANCELLED: 'Bókunin er fallin niður og miðarnir gilda ekki.',
  },
  expectedBy: (time) => `Væntanlegir í síðasta lagi: ${time}.`,
  moved: 'Bókunin hefur verið færð á brottförina hér að neðan. Kóðar miðanna eru óbreyttir.',
  testTicket: 'Þetta er prufubókun. Miðarnir veita engan aðgang.',
  usedAt: (time) => `Notaður: ${time}.`,
  codeOf: (name) => `Kóði til að skanna: ${name}`,
  ticketPdf: 'Miði sem PDF',
  addToApple: 'Bæta í Apple Wallet',
  addToGoogle: 'Bæta í Google Wallet',
  wholeVoucher: 'Skoða allt ferðaskírteinið',
  mayChange: 'Ferðaskírteinið sýnir alltaf gildandi tíma og stöðu bókunarinnar.',
};

export function ticketWordsOf(workspace: Workspace): TicketWords {
  return { ...wordsOf(workspace), ...{ en, is }[languageOf(workspace)] };
}
