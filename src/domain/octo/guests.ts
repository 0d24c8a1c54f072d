// All that a reseller tells of people is kept on participants, where export and erasure find it.
// The booking's contact and notes are those of its first participant.

import { z } from 'zod';
import type { Participant } from '../../platform/database/client.ts';
import {
  blankable,
  convert,
  country,
  email,
  line,
  list,
  phone,
  text,
} from '../../platform/input.ts';
import { languageTagOf } from '../../platform/languages/reader.ts';
import { cleanWords } from '../../platform/typed/words.ts';
import type { Answer, AnswerChange } from '../orders/answers.ts';
import { MAX_PARTICIPANTS } from '../pricing/selection.ts';
import { unitExtraItems } from './extras.ts';

/** The standard leaves the form of these open, and the guest has paid: so they are kept as given. */
const words = (max = 200): z.ZodString =>
  text(max).overwrite((it) => it.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ').trim());

const name = (max?: number): z.ZodString => words(max).overwrite(cleanWords);

/** Cleaned as this kind of value, if it is one. */
const perhaps = (kind: z.ZodString): z.ZodString =>
  words().overwrite((it) => kind.safeParse(it).data ?? it);

export const contactInput = z.object({
  fullName: blankable(name(500)),
  firstName: blankable(name()),
  lastName: blankable(name()),
  emailAddress: blankable(email),
  phoneNumber: blankable(perhaps(phone)),
  locales: list(words(), 20).optional(),
  postalCode: blankable(words()),
  country: blankable(perhaps(country).overwrite((it) => (it.length === 2 ? it.toUpperCase() : it))),
  notes: blankable(text()),
});

/** Of the details that a trip can require of travellers, those that a contact has. */
export const DETAILS_OF_GUESTS = ['name', 'email', 'phone'] as const;

export const pickupRemarks = z.object({
  pickupHotelRoom: blankable(words()),
  pickupNotes: blankable(text()),
});

/** The first guest's has the booking's remarks on its pick-up too. */
export type GuestContact = z.output<typeof contactInput> & z.output<typeof pickupRemarks>;

/** An answer that is null or empty is taken away. */
export const questionAnswers = list(
  z.object({
    questionId: line(40),
    value: z.union([words(1000), z.number(), z.boolean()]).nullish(),
  }),
  100,
);

export function answerChangesIn(given: z.output<typeof questionAnswers> = []): AnswerChange[] {
  return given.map(({ questionId, value }) => ({ id: questionId, value: convert(value, String) }));
}

export const uuid = z.guid('is not a UUID.').toLowerCase();

export const unitItems = list(
  z.object({
    unitId: line(),
    uuid: uuid.optional(),
    resellerReference: blankable(line()),
    contact: contactInput.optional(),
    extraItems: unitExtraItems.optional(),
    questionAnswers: questionAnswers.optional(),
  }),
  MAX_PARTICIPANTS,
).refine((all) => {
  const given = all.flatMap((it) => it.uuid ?? []);
  return new Set(given).size === given.length;
}, 'has one uuid twice.');

export type UnitItem = z.output<typeof unitItems>[number];

/** A unit item with the id of its participant. */
export type Guest = UnitItem & { id: string };

export function merged(old: GuestContact = {}, changes: GuestContact = {}): GuestContact {
  const given = Object.fromEntries(Object.entries(changes).filter(([, it]) => it !== undefined));
  const isRenamed = changes.fullName && changes.fullName !== old.fullName;
  const contact: GuestContact = {
    ...old,
    ...(isRenamed && { firstName: undefined, lastName: undefined }),
    ...given,
  };
  if (!changes.fullName && (changes.firstName || changes.lastName))
    contact.fullName = [contact.firstName, contact.lastName].filter(Boolean).join(' ');
  return contact;
}

type Details = Pick<Participant, 'name' | 'email' | 'phone'> & { resellerDetails: Answer[] };

/** The first of the lead guest's locales that is a language. The others are only kept. */
export function languageIn([lead]: { contact?: GuestContact }[]): string | null {
  return lead?.contact?.locales?.flatMap((it) => languageTagOf(it ?? '') ?? [])[0] ?? null;
}

/** What has no column of its own is kept in one list, which staff see beside the answers. */
export function detailsOf(contact: GuestContact = {}, bookingNotes?: string | null): Details {
  const { fullName, emailAddress, phoneNumber, locales, ...rest } = contact;
  const others = Object.entries({
    ...rest,
    locales: locales?.filter(Boolean).join(),
    bookingNotes,
  });
  return {
    name: fullName ?? null,
    email: emailAddress ?? null,
    phone: phoneNumber ?? null,
    resellerDetails: others.flatMap(([id, value]) => (value ? { id, value } : [])),
  };
}

export function contactAndNotesOf(participant?: Participant): {
  contact: GuestContact;
  notes?: string;
} {
  const answers = (participant?.resellerDetails ?? []) as Answer[];
  const { locales, bookingNotes, ...rest } = Object.fromEntries(
    answers.map((it) => [it.id, it.value]),
  );
  const contact = {
    ...rest,
    fullName: participant?.name ?? undefined,
    emailAddress: participant?.email ?? undefined,
    phoneNumber: participant?.phone ?? undefined,
    locales: locales?.split(','),
  };
  return { contact, notes: bookingNotes };
}
