// The words that only documents use.
import { languageOf, type Words, wordsOf } from '../../messaging/templates/words.ts';

const en = {
  seller: 'Seller',
  buyer: 'Buyer',
  taxId: 'Tax ID',
  fiscalSequence: 'Fiscal sequence',
  credits: 'Credits invoice',
  description: 'Description',
  suppliedOn: 'Date of service',
  unitPricesAreNet: 'Unit prices are before tax.',
  net: 'Before tax',
  taxRate: 'Tax rate',
  taxByRate: 'Tax by rate',
  noTax: 'No tax',
  overview: 'Booking overview',
  bookedBy: 'Booked by',
  payments: 'Payments',
  unnamed: 'Name not given yet',
  giftCertificate: 'Gift certificate',
  giftFor: 'For',
  giftCode: 'Code',
  issuedOn: 'Issued',
  howToRedeem:
    'Enter the code when you book, or on the payments page of your booking. ' +
    'What you do not spend stays on the certificate. Keep the code as you would keep cash.',
  rehearsal: 'Test document, with no value',
};

export type DocumentWords = Words & typeof en;

const is: typeof en = {
  seller: 'Seljandi',
  buyer: 'Kaupandi',
  taxId: 'Kennitala',
  fiscalSequence: 'Raðnúmer',
  credits: 'Vegna reiknings',
  description: 'Lýsing',
  suppliedOn: 'Dagur þjónustu',
  unitPricesAreNet: 'Einingarverð eru án skatts.',
  net: 'Án skatts',
  taxRate: 'Skatthlutfall',
  taxByRate: 'Skattur eftir þrepum',
  noTax: 'Enginn skattur',
  overview: 'Yfirlit bókunar',
  bookedBy: 'Bókað af',
  payments: 'Greiðslur',
  unnamed: 'Nafn vantar',
  giftCertificate: 'Gjafabréf',
  giftFor: 'Handhafi:',
  giftCode: 'Kóði',
  issuedOn: 'Gefið út',
  howToRedeem:
    'Sláðu kóðann inn þegar þú bókar eða á greiðslusíðu bókunarinnar. ' +
    'Það sem þú notar ekki geymist á gjafabréfinu. Gættu kóðans eins og reiðufjár.',
  rehearsal: 'Prufuskjal sem hefur ekkert gildi',
};

export function documentWordsOf(speaker: { language: string }): DocumentWords {
  return { ...wordsOf(speaker), ...{ en, is }[languageOf(speaker)] };
}
