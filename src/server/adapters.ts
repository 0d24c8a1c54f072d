// Every adapter, each loaded when it is first used. A new one is one file, and one line here.
import { LRUCache } from 'lru-cache';
import type {
  Adapters,
  AnyTransport,
  Document,
  MadeDocument,
  Web,
} from '../messaging/transport.ts';
import type { Settings } from '../platform/config/settings.ts';
import { sha256 } from '../platform/crypto.ts';
import type { DispatcherType } from '../platform/database/client.ts';
import type { Teardown } from './teardown.ts';

type Open = (config: never, settings: Settings) => AnyTransport;

const TRANSPORTS: Record<DispatcherType, () => Promise<Open>> = {
  SMTP: async () => (await import('../adapters/email/smtp.ts')).openSmtp,
  TELEGRAM: async () => (await import('../adapters/telegram/telegram.ts')).openTelegram,
  TWILIO: async () => (await import('../adapters/sms/twilio.ts')).openTwilio,
  BULKGATE: async () => (await import('../adapters/sms/bulkgate.ts')).openBulkGate,
  BUDGETSMS: async () => (await import('../adapters/sms/budgetsms.ts')).openBudgetSms,
};

const DOCUMENTS: Record<MadeDocument, () => Promise<Document>> = {
  CALENDAR: async () => (await import('../adapters/documents/calendar-file.ts')).calendarFile,
  ORDER_OVERVIEW_PDF: async () =>
    (await import('../adapters/documents/overview-pdf.ts')).overviewPdf,
  SELECTED_INVOICE_PDF: async () =>
    (await import('../adapters/documents/invoice-pdf.ts')).invoicePdf,
  GIFT_CERTIFICATE_PDF: async () =>
    (await import('../adapters/documents/gift-certificate-pdf.ts')).giftCertificatePdf,
};

export const openDocument: Adapters['document'] = (kind) => DOCUMENTS[kind]();

export function openAdapters(settings: Settings, teardown: Teardown): Adapters {
  const transports = new LRUCache<string, AnyTransport>({
    max: 200,
    dispose: (it) => it.close?.(),
  });
  let web: Promise<Web> | undefined;
  teardown.add(async () => {
    transports.clear();
    (await web)?.close();
  });
  return {
    async transport(type, config) {
      const open = await TRANSPORTS[type]();
      const key = sha256(type + JSON.stringify(config));
      const transport = transports.get(key) ?? open(config as never, settings);
      transports.set(key, transport);
      return transport;
    },
    web() {
      web ??= import('../adapters/web.ts').then((it) =>
        it.openWeb(settings.WAYPOST_OUTBOUND_ALLOW),
      );
      return web;
    },
    document: openDocument,
  };
}
