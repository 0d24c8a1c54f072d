// The terms on which a variant is sold. A booking keeps a copy, so later edits never change it.

import { z } from 'zod';
import { decimal, integer, line, list } from '../../platform/input.ts';
import type { Reader } from '../../platform/languages/reader.ts';
import {
  translatedInto,
  translationFor,
  translationList,
} from '../../platform/languages/translations.ts';
import { indexOfRepeat } from '../../platform/lists.ts';

const minutesBefore = integer(0, 1_000_000);

export const ticketType = z
  .enum([
    'QRCODE',
    'BARCODE',
    'TEXT',
    'PDF_URL',
    'HTML_URL',
    'APPLE_WALLET_URL',
    'GOOGLE_WALLET_URL',
  ])
  .meta({ title: 'TicketType', description: 'The form in which a guest gets a ticket.' });

export type TicketType = z.output<typeof ticketType>;

export const inputLevel = z.enum(['PRIMARY_CUSTOMER', 'ALL_CUSTOMER']).meta({
  title: 'InputLevel',
  description: 'Whether a field is asked of the first guest, or of each.',
});

export const inputDataType = z
  .enum(['BOOLEAN', 'STRING', 'INTEGER', 'ENUM', 'LOCATION'])
  .meta({ title: 'InputDataType', description: 'What kind of answer a field takes.' });

const refundTier = z
  .object({
    minutesBefore: minutesBefore.describe('Holds until so long before the departure.'),
    refundPercent: decimal
      .regex(
        /^(100(\.0{1,4})?|\d\d?(\.\d{1,4})?)$/,
        'must be from 0 to 100, with four decimals at most.',
      )
      .describe('Of the price.'),
  })
  .meta({ title: 'RefundTierInput' });

const questionTranslation = z
  .object({
    language: translatedInto,
    name: line().describe('The question.'),
    labels: list(line(), 500).optional().describe('What its `values` are called, in their order.'),
  })
  .meta({ title: 'InputFieldTranslationInput' });

const inputField = z
  .object({
    id: line(40).describe('By which an answer names it.'),
    name: line().describe('The question.'),
    dataType: inputDataType.describe('What kind of answer it takes.'),
    level: inputLevel.describe('Of whom it is asked.'),
    required: z.boolean().default(true).describe('Default true.'),
    values: list(line(), 500)
      .default([])
      .describe("An ENUM's choices, or a LOCATION's if it has some."),
    min: integer(-1_000_000)
      .optional()
      .describe("An INTEGER's least value, or a STRING's least length."),
    max: integer(-1_000_000).optional().describe('Likewise, the greatest.'),
    translations: translationList(questionTranslation).describe('It in further languages.'),
  })
  .refine(
    ({ values, translations = [] }) =>
      translations.every(({ labels = values }) => labels.length === values.length),
    'has a translation with more or fewer labels than it has values.',
  )
  .refine((it) => it.dataType !== 'ENUM' || it.values.length > 0, 'is an ENUM, and needs values.')
  .refine((it) => (it.min ?? -Infinity) <= (it.max ?? Infinity), 'has a max below its min.')
  .meta({ title: 'InputFieldInput' });

export type InputField = z.output<typeof inputField>;

/** An answer is always one of its own `values`, whatever they were called. */
export function questionAsRead(
  reader: Reader,
  field: InputField,
): { name: string; labels: string[] } {
  const { name = field.name, labels = field.values } =
    translationFor(reader, field.translations) ?? {};
  return { name, labels };
}

export const variantTerms = z
  .object({
    refundTiers: list(refundTier, 20)
      .refine(
        (all) => indexOfRepeat(all, (it) => String(it.minutesBefore)) < 0,
        'has one deadline twice.',
      )
      .default([])
      .describe('The cancellation policy. With none, only staff can cancel.'),
    rescheduleMinutesBefore: minutesBefore
      .optional()
      .describe('The reschedule policy: its deadline. Left out: only staff can.'),
    inputFields: list(inputField, 50)
      .refine((all) => indexOfRepeat(all, (it) => it.id) < 0, 'has one id twice.')
      .default([])
      .describe('What guests are asked.'),
    isPrivate: z
      .boolean()
      .default(false)
      .describe("Takes the whole departure, and its product's pool, for one order. Default false."),
    ticketType: ticketType.default('QRCODE').describe('Default QRCODE.'),
    instantConfirmation: z
      .boolean()
      .default(true)
      .describe('False: tickets come later. Default true.'),
    ticketDelayMinutes: integer(0)
      .optional()
      .describe('When later tickets are issued. Left out: staff issue them.'),
    completesInSandbox: z
      .boolean()
      .default(false)
      .describe("Whether a partner's sandbox booking gets its tickets by itself."),
  })
  .meta({ title: 'VariantTermsInput' });

export type VariantTerms = z.output<typeof variantTerms>;

const USUAL = variantTerms.parse({});

/** Of a variant, or of a booking. */
export function termsOf({ terms }: { terms: unknown }): VariantTerms {
  return { ...USUAL, ...(terms as object) };
}
