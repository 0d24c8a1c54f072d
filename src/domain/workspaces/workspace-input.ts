import { z } from 'zod';
import type { Workspace } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import {
  country,
  currency,
  email,
  integer,
  line,
  slug,
  text,
  timeZone,
} from '../../platform/input.ts';
import type { Language } from '../../platform/languages/catalogues.ts';
import { LANGUAGES } from '../../platform/languages/catalogues.ts';
import { translatedInto, translationList } from '../../platform/languages/translations.ts';
import { depositFields } from './deposit-settings.ts';
import { requiredFieldsInput } from './required-fields.ts';

const translation = z
  .object({
    language: translatedInto,
    termsAndConditions: text(50_000).describe('The terms in that language.'),
  })
  .meta({ title: 'WorkspaceTranslationInput' });

const settings = z.object({
  name: line().describe("The operator's name, as customers see it."),
  timeZone: timeZone.describe('The IANA zone that decides what day it is.'),
  email: email.describe('The contact address, and the default sender.'),
  language: line()
    .refine((it) => LANGUAGES.includes(it as Language), `must be one of ${LANGUAGES.join(', ')}.`)
    .optional()
    .describe(
      `The language of staff, and of guests who give none: ${LANGUAGES.join(', ')}. Default en.`,
    ),
  country: country.nullish().describe('Where the operator is based, such as IS.'),
  address: line(500).nullish().describe('Its postal address, for invoices.'),
  taxId: line(60).nullish().describe('Its VAT or registration number, for invoices.'),
  invoiceNote: text(1000)
    .nullish()
    .describe('Printed on each invoice and credit note: a bank account, or a VAT exemption.'),
  autoInvoice: z
    .boolean()
    .optional()
    .describe('Issues invoices and credit notes as orders change. It needs address and taxId.'),
  holdMinutes: integer(1, 43_200)
    .optional()
    .describe('How long an unpaid order holds its places. Default 30.'),
  offerMinutes: integer(1, 43_200)
    .optional()
    .describe('How long an offer from a waiting list holds its places. Default 720.'),
  ...depositFields,
  depositDayCount: integer(0, 1000)
    .optional()
    .describe('How many days before departure the balance is due. Default 0.'),
  termsAndConditions: text(50_000)
    .nullish()
    .describe('What a buyer accepts, unless the trip has terms of its own.'),
  translations: translationList(translation).describe('Its terms in further languages.'),
  requiredFields: requiredFieldsInput.optional().describe('What an order must tell.'),
});

export const workspaceInput = settings
  .extend({
    slug: slug.describe('Names the workspace in the x-workspace header.'),
    currency: currency.describe('The ISO 4217 code of its main currency. It cannot be changed.'),
  })
  .meta({ title: 'WorkspaceInput' });

export const workspaceChanges = settings.partial().meta({ title: 'WorkspaceChanges' });

/** An invoice can never be corrected, so none is issued by itself without its seller's details. */
export function checkedForInvoices(workspace: Workspace): Workspace {
  const lacking = (['address', 'taxId'] as const).find((field) => !workspace[field]);
  if (workspace.autoInvoice && lacking)
    throw invalid(lacking, 'is required while autoInvoice is on.');
  return workspace;
}
