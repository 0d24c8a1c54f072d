// The code that writes files is loaded when it is first needed.

import { text } from 'node:stream/consumers';
import { journalRange } from '../../../domain/journal/open-journal.ts';
import { statementInput } from '../../../domain/partners/statement.ts';
import { idArg, inputArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';

/** An answer is made whole in memory. */
const MAX_JOURNAL_ENTRIES = 200_000;
const MAX_ORDERS = 50_000;

builder.queryFields((t) => ({
  exportTrips: t.string({
    description: 'The trips with their departures and rates, as a CSV file that imports again.',
    permission: 'manageCatalog',
    async resolve(_, __, ctx) {
      const { exportTrips } = await import('../../../domain/spreadsheets/export-trips.ts');
      return text(exportTrips(ctx));
    },
  }),
  exportClients: t.string({
    description: 'The clients, as a CSV file that imports again.',
    permission: 'manageClients',
    async resolve(_, __, ctx) {
      const { exportClients } = await import('../../../domain/spreadsheets/export-clients.ts');
      return text(exportClients(ctx));
    },
  }),
  exportOrders: t.string({
    description:
      'The orders on trips, as a CSV file that imports again. It also needs viewOrders. `waypost export orders` writes any number.',
    permission: 'managePayments',
    async resolve(_, __, ctx) {
      const { exportOrders } = await import('../../../domain/spreadsheets/orders/export-orders.ts');
      return text(exportOrders(ctx, MAX_ORDERS));
    },
  }),
  exportGiftCertificates: t.string({
    description:
      'The gift certificates with their codes and balances, as a CSV file that imports again.',
    permission: 'managePayments',
    async resolve(_, __, ctx) {
      const { exportGiftCertificates } = await import(
        '../../../domain/spreadsheets/certificates/export-certificates.ts'
      );
      return text(exportGiftCertificates(ctx));
    },
  }),
  exportJournal: t.string({
    description:
      "The journal's entries, as a CSV file. `waypost export journal` writes any number.",
    permission: 'viewReports',
    args: { input: inputArg(t, journalRange) },
    async resolve(_, { input }, ctx) {
      const { exportJournal } = await import('../../../domain/spreadsheets/export-journal.ts');
      return text(exportJournal(ctx, input, MAX_JOURNAL_ENTRIES));
    },
  }),
  exportPartnerStatement: t.string({
    description: 'The lines of `partnerStatement`, as a CSV file.',
    permission: 'viewStatements',
    args: { input: inputArg(t, statementInput) },
    async resolve(_, { input }, ctx) {
      const { exportStatement } = await import('../../../domain/spreadsheets/export-statement.ts');
      return text(exportStatement(ctx, input));
    },
  }),
  exportPassengers: t.string({
    description: 'Who travels on a departure, as a CSV file.',
    permission: 'viewOrders',
    args: { departureId: idArg(t, 'The departure.') },
    async resolve(_, { departureId }, ctx) {
      const { exportPassengers } = await import(
        '../../../domain/spreadsheets/export-passengers.ts'
      );
      return text(exportPassengers(ctx, departureId));
    },
  }),
}));
