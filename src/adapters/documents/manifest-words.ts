// The words that only a manifest uses.
import { languageOf } from '../../messaging/templates/words.ts';
import { type DocumentWords, documentWordsOf } from './document-words.ts';

const en = {
  manifest: 'Manifest',
  calledOff: 'This departure has been called off.',
  printed: 'Printed',
  booked: 'Booked',
  held: 'Held, not confirmed',
  checkedIn: 'Checked in',
  noShows: 'No-shows',
  noShow: 'No-show',
  products: 'Products',
  waiversMissing: 'Waivers not signed',
  noWaiver: 'Has not signed the waiver',
  toCollect: 'To collect',
  owes: 'Owes',
  soldBy: 'Sold by',
  officeNote: 'Office note',
  continued: 'continued',
  guest: 'Guest',
  pickups: 'Pick-ups',
  noPickupChosen: 'Have not chosen a pick-up',
  atMeetingPoint: 'No pick-up: they come to the meeting point',
  unanswered: 'Not answered',
};

const is: typeof en = {
  manifest: 'Farþegalisti',
  calledOff: 'Þessari brottför hefur verið aflýst.',
  printed: 'Prentað',
  booked: 'Bókaðir',
  held: 'Frátekið, óstaðfest',
  checkedIn: 'Innritaðir',
  noShows: 'Mættu ekki',
  noShow: 'Mætti ekki',
  products: 'Vörur',
  waiversMissing: 'Óundirritaðar yfirlýsingar',
  noWaiver: 'Hefur ekki undirritað ábyrgðaryfirlýsingu',
  toCollect: 'Til innheimtu',
  owes: 'Skuldar',
  soldBy: 'Selt af',
  officeNote: 'Athugasemd skrifstofu',
  continued: 'framhald',
  guest: 'Gestur',
  pickups: 'Sóttir farþegar',
  noPickupChosen: 'Hafa ekki valið stað',
  atMeetingPoint: 'Ekki sóttir: koma á mætingarstað',
  unanswered: 'Ósvarað',
};

export type ManifestWords = DocumentWords & typeof en;

export function manifestWordsOf(speaker: { language: string }): ManifestWords {
  return { ...documentWordsOf(speaker), ...{ en, is }[languageOf(speaker)] };
}
