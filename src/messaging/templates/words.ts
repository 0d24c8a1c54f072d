// The fixed words of mails and pages, and how dates and money are written, in each language.

import type { Language } from '../../domain/workspaces/workspace-input.ts';
import type { Workspace } from '../../platform/database/client.ts';
import { dateFormat, numberFormat } from '../../platform/formats.ts';
import { exponentOf, toMajor } from '../../platform/money.ts';

const en = {
  locale: 'en-GB',
  orderCode: 'Booking code',
  name: 'Name',
  email: 'Email',
  phone: 'Phone',
  address: 'Address',
  bookedOn: 'Booked on',
  trip: 'Trip',
  departure: 'Departure',
  ends: 'Ends',
  meetingPoint: 'Meeting point',
  pickup: 'Pick-up',
  pickupTime: 'Pick-up time',
  whereToWait: 'Where to wait',
  pickupNotChosen: 'Not chosen yet',
  pickupMissing: 'Tell us where to pick you up.',
  viewPickup: 'Choose your pick-up',
  answersMissing: 'We still need your answers to some questions.',
  viewQuestions: 'Answer the questions',
  participants: 'Participants',
  seats: 'Seats',
  discount: 'Discount',
  tax: 'Tax',
  taxIncluded: 'Of which tax',
  total: 'Total',
  previousTotal: 'Total before',
  newTotal: 'New total',
  newMeetingPoint: 'New meeting point',
  newEnd: 'Now ends',
  reason: 'Reason',
  paid: 'Paid',
  balance: 'Balance due',
  deposit: 'Deposit',
  balanceDueOn: 'Balance due by',
  viewWaitingList: 'See or give up your place in line',
  viewOrder: 'View your booking',
  viewPayments: 'See payments and pay',
  confirmAddress: 'Confirm my address',
  choosePassword: 'Choose a password',
  viewParticipants: 'Fill in the participants',
  questions: 'Questions? Write to',
  GROUP: 'Group price',
  BOOKING: 'Per booking',
  quantity: 'Quantity',
  SEAT: 'Seat',
  PERSON: 'Person',
  DRAFT: 'Draft',
  PENDING: 'Awaiting payment',
  CONFIRMED: 'Confirmed',
  COMPLETED: 'Completed',
  LOCKED: 'Completed',
  CANCELLED: 'Cancelled',
  REJECTED: 'Declined',
  AGREED: 'Agreed price',
  viewTickets: 'Show your tickets',
  viewChanges: 'Move or cancel your booking',
  cancellationFee: 'Cancellation fee',
  pass: 'pass',
  plan: 'Plan',
  renews: 'Renews',
  ENROLLMENT_INITIAL: 'Not yet started',
  ENROLLMENT_ACTIVE: 'Active',
  ENROLLMENT_PAUSED: 'Paused',
  ENROLLMENT_TERMINATED: 'Ended',
  invoice: 'Invoice',
  creditNote: 'Credit note',
  date: 'Date',
  dueOn: 'Due',
  amount: 'Amount',
  customerReference: 'Your reference',
  refund: 'Refund',
  chargeback: 'Taken back by the bank',
  ofWhichUnderWay: 'Of which under way',
  refundDue: 'Refund due',
  quotation: 'Quotation',
  status: 'Status',
  price: 'Price',
  validUntil: 'Valid until',
  note: 'Note',
  viewQuotation: 'View your quotation',
  nothingBooked: 'Nothing is booked.',
  QUOTATION_REQUESTED: 'Received',
  QUOTATION_PROCESSING: 'Being prepared',
  QUOTATION_PROPOSED: 'Ready for you',
  QUOTATION_REJECTED: 'Declined',
  QUOTATION_FULFILLED: 'Accepted',
};

export type Words = typeof en;

const is: Words = {
  locale: 'is-IS',
  orderCode: 'Bókunarnúmer',
  name: 'Nafn',
  email: 'Netfang',
  phone: 'Sími',
  address: 'Heimilisfang',
  bookedOn: 'Bókað',
  trip: 'Ferð',
  departure: 'Brottför',
  ends: 'Lýkur',
  meetingPoint: 'Mætingarstaður',
  pickup: 'Hvar sótt',
  pickupTime: 'Hvenær sótt',
  whereToWait: 'Hvar á að bíða',
  pickupNotChosen: 'Staður ekki valinn',
  pickupMissing: 'Láttu okkur vita hvar á að sækja þig.',
  viewPickup: 'Velja hvar er sótt',
  answersMissing: 'Okkur vantar enn svör við nokkrum spurningum.',
  viewQuestions: 'Svara spurningunum',
  participants: 'Þátttakendur',
  seats: 'Sæti',
  discount: 'Afsláttur',
  tax: 'Skattur',
  taxIncluded: 'Þar af skattur',
  total: 'Samtals',
  previousTotal: 'Fyrra verð',
  newTotal: 'Nýtt verð',
  newMeetingPoint: 'Nýr mætingarstaður',
  newEnd: 'Lýkur nú',
  reason: 'Ástæða',
  paid: 'Greitt',
  balance: 'Eftirstöðvar',
  deposit: 'Staðfestingargjald',
  balanceDueOn: 'Eftirstöðvar greiðist fyrir',
  viewWaitingList: 'Skoða stöðuna eða skrá sig af listanum',
  viewOrder: 'Skoða bókun',
  viewPayments: 'Skoða greiðslur og greiða',
  confirmAddress: 'Staðfesta netfangið mitt',
  choosePassword: 'Velja lykilorð',
  viewParticipants: 'Skrá þátttakendur',
  questions: 'Spurningar? Sendu póst á',
  GROUP: 'Hópverð',
  BOOKING: 'Á hverja bókun',
  quantity: 'Fjöldi',
  SEAT: 'Sæti',
  PERSON: 'Farþegi',
  DRAFT: 'Drög',
  PENDING: 'Bíður greiðslu',
  CONFIRMED: 'Staðfest',
  COMPLETED: 'Lokið',
  LOCKED: 'Lokið',
  CANCELLED: 'Afbókað',
  REJECTED: 'Hafnað',
  AGREED: 'Umsamið verð',
  viewTickets: 'Sýna miðana',
  viewChanges: 'Færa bókunina eða afbóka',
  cancellationFee: 'Afbókunargjald',
  pass: 'passi',
  plan: 'Áskrift',
  renews: 'Endurnýjast',
  ENROLLMENT_INITIAL: 'Ekki hafin',
  ENROLLMENT_ACTIVE: 'Virk',
  ENROLLMENT_PAUSED: 'Í bið',
  ENROLLMENT_TERMINATED: 'Lokið',
  invoice: 'Reikningur',
  creditNote: 'Kreditreikningur',
  date: 'Dagsetning',
  dueOn: 'Gjalddagi',
  amount: 'Upphæð',
  customerReference: 'Þín tilvísun',
  refund: 'Endurgreiðsla',
  chargeback: 'Bakfært af bankanum',
  ofWhichUnderWay: 'Þar af á leiðinni',
  refundDue: 'Til endurgreiðslu',
  quotation: 'Tilboð',
  status: 'Staða',
  price: 'Verð',
  validUntil: 'Gildir til',
  note: 'Athugasemd',
  viewQuotation: 'Skoða tilboð',
  nothingBooked: 'Ekkert er bókað.',
  QUOTATION_REQUESTED: 'Móttekið',
  QUOTATION_PROCESSING: 'Í vinnslu',
  QUOTATION_PROPOSED: 'Tilbúið',
  QUOTATION_REJECTED: 'Hafnað',
  QUOTATION_FULFILLED: 'Samþykkt',
};

export function languageOf({ language }: Pick<Workspace, 'language'>): Language {
  return language as Language;
}

export function wordsOf(workspace: Pick<Workspace, 'language'>): Words {
  return { en, is }[languageOf(workspace)];
}

/** The code always comes first, and the number is written the language's way: ISK 12.900. */
export function writeMoney({ locale }: Words, minor: bigint, currency: string): string {
  const digits = exponentOf(currency);
  const format = numberFormat(locale, { minimumFractionDigits: digits });
  return `${currency} ${format.format(toMajor(minor, currency) as Intl.StringNumericLiteral)}`;
}

export function writeDay({ locale }: Words, day: string): string {
  return dateFormat(locale, { dateStyle: 'long', timeZone: 'UTC' }).format(new Date(day));
}

export function writeTime({ locale }: Words, instant: Date, timeZone: string): string {
  return dateFormat(locale, { timeStyle: 'short', timeZone }).format(instant);
}

/** In the trip's own zone, which it names: the reader may be anywhere. */
export function writeDeparture({ locale }: Words, instant: Date, timeZone: string): string {
  const format = dateFormat(locale, { dateStyle: 'full', timeStyle: 'short', timeZone });
  return `${format.format(instant)} (${timeZone})`;
}
