import type { Hono, Context as HttpContext } from 'hono';
import { facesOf, type TicketFace } from '../../adapters/documents/ticket-face.ts';
import { googlePassUrl } from '../../adapters/wallets/google-pass.ts';
import type { TicketType } from '../../domain/catalog/variant-terms.ts';
import type { Context, Services } from '../../domain/context/context.ts';
import type { Voucher } from '../../domain/partners/voucher.ts';
import { voucherOf } from '../../domain/partners/voucher.ts';
import { offersTicketType, orderByVoucherToken } from '../../domain/tickets/tickets.ts';
import { servicesFor } from '../http/trace.ts';
import { seeOther } from './forms.ts';
import { missingPage } from './layout.ts';
import { sendFile } from './order-documents.ts';
import { visitorIn, visitorRoutes } from './visitor.ts';
import { showVoucher } from './voucher-page.ts';
import { answerVoucherWaiver } from './waiver-page.ts';

interface Format {
  type: TicketType;
  send(c: HttpContext, ctx: Context, face: TicketFace): Promise<Response>;
}

const FORMATS: Record<string, Format> = {
  pdf: {
    type: 'PDF_URL',
    async send(c, { clock }, face) {
      const { ticketPdf } = await import('../../adapters/documents/ticket-pdf.ts');
      return sendFile(c, await ticketPdf(face, clock.now()));
    },
  },
  apple: {
    type: 'APPLE_WALLET_URL',
    async send(c, { settings }, face) {
      const { applePass } = await import('../../adapters/wallets/apple-pass.ts');
      return sendFile(c, applePass(settings, face));
    },
  },
  google: {
    type: 'GOOGLE_WALLET_URL',
    send: async (_, ctx, face) => seeOther(await googlePassUrl(ctx, face)),
  },
};

type VoucherAnswer = (c: HttpContext, ctx: Context, voucher: Voucher) => Promise<Response>;

async function answer(
  c: HttpContext,
  ctx: Context,
  voucher: Voucher,
  format?: Format,
): Promise<Response> {
  const { participantId } = c.req.param();
  const faces = await facesOf(ctx, voucher);
  if (!participantId) return showVoucher(c, ctx, voucher, faces);
  if (!voucher.order.participants.some(({ id }) => id === participantId)) return missingPage(c);
  const face = faces.find(({ participant }) => participant.id === participantId);
  if (!format) return showVoucher(c, ctx, voucher, face ? [face] : []);
  // A link that was handed out may outlive its ticket or its wallet. The page says how things are.
  const isOffered = face && !face.participant.admittedAt && offersTicketType(ctx, format.type);
  return isOffered
    ? format.send(c, ctx, face)
    : seeOther(`${voucher.url}/tickets/${participantId}`);
}

export function voucherRoutes(services: Services): Hono {
  const opened =
    (respond: VoucherAnswer) =>
    async (c: HttpContext): Promise<Response> => {
      const order = await orderByVoucherToken(services, c.req.param('token') ?? '');
      if (!order) return missingPage(c);
      const ctx = await visitorIn(servicesFor(services, c), order);
      return respond(c, ctx, await voucherOf(ctx, order));
    };
  const ticket = '/:token/tickets/:participantId';
  const app = visitorRoutes(services)
    .on('GET', ['/:token', ticket], opened(answer))
    .on(['GET', 'POST'], '/:token/waiver', opened(answerVoucherWaiver));
  for (const [path, format] of Object.entries(FORMATS))
    app.get(
      `${ticket}/${path}`,
      opened((c, ctx, voucher) => answer(c, ctx, voucher, format)),
    );
  return app.all('*', missingPage);
}
