import { z } from 'zod';
import { PaymentIntention } from '../../platform/database/client.ts';
import {
  blankable,
  code,
  country,
  day,
  email,
  id,
  line,
  list,
  personal,
  phone,
} from '../../platform/input.ts';
import { languageTag } from '../../platform/languages/reader.ts';
import { agreementVersion } from '../catalog/agreements.ts';
import { clientInput } from '../clients/client-input.ts';
import { MAX_PARTICIPANTS, selectionInput } from '../pricing/selection.ts';
import { answerList } from './answers.ts';
import { orderStatus } from './find-orders.ts';

export const participantInput = z
  .object({
    type: code.describe("A pax type's code, such as ADULT."),
    name: blankable(personal()).describe('The full name.'),
    email: blankable(email).describe("The traveller's own address."),
    phone: blankable(phone).describe("The traveller's own number."),
    gender: blankable(line(40)).describe('As in the passport.'),
    nationality: blankable(personal(60)).describe('A country, by code or by name.'),
    address: blankable(personal(500)).describe('The postal address, on one line.'),
    dateOfBirth: blankable(day).describe("Checked against the pax type's ages, if it has any."),
    passportNumber: blankable(personal(40)).describe("The passport's number."),
    passportCountry: blankable(country).describe('The two-letter code of its issuer.'),
    passportExpiresOn: blankable(day).describe("The passport's last day."),
    inputFields: answerList
      .optional()
      .describe('Their answers. Those that are left out can be given later.'),
  })
  .meta({ title: 'ParticipantInput' });

export type ParticipantDetails = z.output<typeof participantInput>;

export const paymentIntention = z.enum(PaymentIntention).meta({
  title: 'PaymentIntention',
  description: 'Whether the customer pays everything now, or the deposit first.',
});

export const externalReference = z
  .object({
    system: line(100).describe('The other system.'),
    reference: line().describe('Its id for the order.'),
  })
  .meta({ title: 'ExternalReferenceInput' });

export type ExternalReference = z.output<typeof externalReference>;

export const guestLanguage = blankable(languageTag).describe(
  "The guest's language, such as de or fr-CA, for mails, pages and documents. Default: the workspace's.",
);

export const orderInput = z.object({
  selection: selectionInput.describe('What is booked. The server prices it.'),
  client: clientInput.describe('Who orders. A known address joins the existing client.'),
  language: guestLanguage,
  participants: list(participantInput, MAX_PARTICIPANTS)
    .optional()
    .describe('One for each traveller. May be left out where no participant field is required.'),
  paymentIntention: paymentIntention.default('PAY_IN_FULL').describe('Default PAY_IN_FULL.'),
  externalReferences: list(externalReference, 20)
    .optional()
    .describe('What other systems call the order.'),
  customerReference: blankable(line()).describe("The buyer's own reference, for invoices."),
  acceptedTermsVersion: blankable(agreementVersion).describe(
    "The `version` of the trip's `termsToAccept` that the client has accepted.",
  ),
  marketingConsent: z
    .boolean()
    .optional()
    .describe('True: the client has agreed to marketing. False withdraws nothing.'),
  giftCertificateCode: blankable(line(100)).describe('Pays as much of the order as it can.'),
  passId: id.optional().describe("An enrollment of the caller's whose plan is a pass."),
  status: orderStatus
    .optional()
    .describe('For staff: DRAFT holds nothing, CONFIRMED needs no payment, PENDING awaits one.'),
  groupId: id.optional().describe('For staff: the group that it travels with.'),
  failOnSeatTaken: z
    .boolean()
    .optional()
    .describe('Refuse with SEAT_TAKEN, where the order would succeed with a conflict.'),
  idempotencyKey: line(255)
    .optional()
    .describe('A repeat with the same key and input returns the first order.'),
});

export type OrderRequest = z.output<typeof orderInput>;
