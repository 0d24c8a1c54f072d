// The words of the pages for terms and waivers.

import { languageOf } from '../../messaging/templates/words.ts';
import type { Workspace } from '../../platform/database/client.ts';

const en = {
  terms: 'Terms and conditions',
  termsOpen: 'The terms of this booking have not been accepted yet.',
  readTerms: 'Read and accept them',
  accept: 'I accept these terms',
  acceptedBy: 'Accepted by',
  acceptedAt: 'Accepted on',
  noTerms: 'There are no terms to accept.',

  waiver: 'Waiver',
  waiverOpen: 'Not everyone has signed the waiver.',
  readWaiver: 'Read and sign it',
  waiverHelp: 'Each traveller signs by typing their name. A parent or guardian signs for a child.',
  noWaiver: 'There is no waiver to sign.',
  sign: 'Sign the waiver',
  signed: 'Thank you. The waiver is signed.',
  signedBy: 'Signed by',
  signedByGuardian: 'Signed by guardian',
  signedAt: 'Signed on',
  signedText: 'The text that was signed',
  notSigned: 'Not signed.',
  backToTickets: 'Back to the tickets',

  yourName: 'Your full name',
  childName: "The child's full name",
  guardianName: 'Full name of parent or guardian',
  badName: 'Type a full name, on one line.',
  badGuardian: "Type the full name of the adult who signs, and not the child's.",
  notDone: 'Nothing was saved. Correct the marked field, and try again.',
  changed: 'The text changed after you opened it. Read it again before you agree.',
  tooLate: 'Nothing was saved, as this booking can no longer be changed.',
};

export type AgreementWords = typeof en;

const is: AgreementWords = {
  terms: 'Skilmálar',
  termsOpen: 'Skilmálar bókunarinnar hafa ekki verið samþykktir.',
  readTerms: 'Lesa og samþykkja',
  accept: 'Ég samþykki skilmálana',
  acceptedBy: 'Samþykkt af',
  acceptedAt: 'Samþykkt',
  noTerms: 'Engir skilmálar bíða samþykkis.',

  waiver: 'Ábyrgðaryfirlýsing',
  waiverOpen: 'Ekki hafa allir undirritað ábyrgðaryfirlýsinguna.',
  readWaiver: 'Lesa og undirrita',
  waiverHelp:
    'Hver farþegi undirritar með því að slá inn nafn sitt. Forsjáraðili undirritar fyrir barn.',
  noWaiver: 'Engin yfirlýsing bíður undirritunar.',
  sign: 'Undirrita',
  signed: 'Takk fyrir. Yfirlýsingin hefur verið undirrituð.',
  signedBy: 'Undirritað af',
  signedByGuardian: 'Undirritað af forsjáraðila',
  signedAt: 'Undirritað',
  signedText: 'Textinn sem var undirritaður',
  notSigned: 'Óundirritað.',
  backToTickets: 'Til baka í miðana',

  yourName: 'Fullt nafn þitt',
  childName: 'Fullt nafn barnsins',
  guardianName: 'Fullt nafn forsjáraðila',
  badName: 'Sláðu inn fullt nafn, í einni línu.',
  badGuardian: 'Sláðu inn fullt nafn þess sem undirritar, ekki nafn barnsins.',
  notDone: 'Ekkert var vistað. Leiðréttu merkta reitinn og reyndu aftur.',
  changed: 'Textinn breyttist eftir að þú opnaðir hann. Lestu hann aftur áður en þú samþykkir.',
  tooLate: 'Ekkert var vistað þar sem ekki er lengur hægt að breyta bókuninni.',
};

export function agreementWordsOf(workspace: Workspace): AgreementWords {
  return { en, is }[languageOf(workspace)];
}
