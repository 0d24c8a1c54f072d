import type { Hono, Context as HttpContext } from 'hono';
import type { Services } from '../../domain/context/context.ts';
import { servicesFor } from '../http/trace.ts';
import { makeChange, showChanges } from './changes-page.ts';
import { awaitsChoice, makeChoice, showChoice } from './choice-page.ts';
import { missingPage } from './layout.ts';
import { answerOffer } from './offer-form.ts';
import { sendDocument } from './order-documents.ts';
import { type OrderVisit, visitOrder } from './order-frame.ts';
import { showOverview } from './overview-page.ts';
import { saveParticipants, showParticipants } from './participants-page.ts';
import { payOrder, redeemGift } from './pay-order.ts';
import { showPayments } from './payments-page.ts';
import { savePickup, showPickup } from './pickup-page.ts';
import { saveTerms, showTerms } from './terms-page.ts';
import { visitorRoutes } from './visitor.ts';
import { saveWaiver, showWaiver } from './waiver-page.ts';

type Answer = (c: HttpContext, visit: OrderVisit) => Promise<Response>;

const ROUTES: [method: 'GET' | 'POST', path: string, answer: Answer][] = [
  ['GET', '', showOverview],
  ['GET', '/payments', showPayments],
  ['POST', '/payments', payOrder],
  ['GET', '/payments/gift-certificate', showPayments],
  ['POST', '/payments/gift-certificate', redeemGift],
  ['POST', '/offer', answerOffer],
  ['GET', '/terms', showTerms],
  ['POST', '/terms', saveTerms],
  ['GET', '/waiver', showWaiver],
  ['POST', '/waiver', saveWaiver],
  ['GET', '/participants', showParticipants],
  ['POST', '/participants', saveParticipants],
  ['GET', '/pickup', showPickup],
  ['POST', '/pickup', savePickup],
  ['GET', '/changes', (c, visit) => (awaitsChoice(visit) ? showChoice : showChanges)(c, visit)],
  ['POST', '/changes', (c, visit) => (awaitsChoice(visit) ? makeChoice : makeChange)(c, visit)],
  ['GET', '/overview.pdf', (c, visit) => sendDocument(c, visit, 'ORDER_OVERVIEW_PDF')],
  ['GET', '/gift-certificate.pdf', (c, visit) => sendDocument(c, visit, 'GIFT_CERTIFICATE_PDF')],
  ['GET', '/invoices/:invoiceId', (c, visit) => sendDocument(c, visit, 'SELECTED_INVOICE_PDF')],
];

export function orderPageRoutes(services: Services): Hono {
  const app = visitorRoutes(services);
  for (const [method, path, answer] of ROUTES) {
    app.on(method, `/:token${path}`, async (c) => {
      const visit = await visitOrder(servicesFor(services, c), c.req.param('token') ?? '');
      return visit ? answer(c, visit) : missingPage(c);
    });
  }
  return app.all('*', missingPage);
}
