// Reads pages and PDFs as a customer would.
import { convert } from 'html-to-text';
import { extractText } from 'unpdf';

const squeezed = (text: string) => text.replace(/\s+/g, ' ');

const AS_WRITTEN = ['h1', 'h2', 'h3', 'dt', 'dd', 'small'].map((selector) => ({
  selector,
  format: 'block',
}));

/** Opens a page, or with `form` posts to it. Follows no redirect. */
export async function visit(url: string, form?: Record<string, string>) {
  const post = form && { method: 'POST', body: new URLSearchParams(form) };
  const response = await fetch(url, { redirect: 'manual', ...post });
  const { status, headers } = response;
  const html = await response.text();
  const hidden = [...html.matchAll(/type="hidden" name="(.*?)" value="(.*?)"/g)];
  return {
    status,
    headers,
    html,
    location: headers.get('location'),
    text: squeezed(convert(html, { wordwrap: false, selectors: AS_WRITTEN })),
    buttons: [...html.matchAll(/<button.*?>(.*?)</g)].map(([, label]) => squeezed(label)),
    hidden: Object.fromEntries(hidden.map(([, name, value]) => [name, value])),
  };
}

export async function download(url: string) {
  const response = await fetch(url);
  if (response.headers.get('content-type') !== 'application/pdf')
    throw new Error(`No PDF, but status ${response.status}`);
  return Buffer.from(await response.arrayBuffer());
}

/** By PDF.js, which shares no code with the writer. */
export async function readPdf(content: Buffer) {
  const pages = (await extractText(new Uint8Array(content))).text.map(squeezed);
  return { pages, text: pages.join(' ') };
}

export const MARKUP = '<img src=x>"&\'';

export const BUYER = { firstName: 'Anna', lastName: 'Berg', email: 'anna@example.com' };

/** A certificate that has been paid for, with the order that bought it. */
export async function boughtGift(shop, input = {}) {
  const wish = { amount: '60', client: BUYER, ...input };
  const order = await shop.visitor.call('buyGiftCertificate', { input: wish }, 'id publicUrl');
  await shop.pay(order, wish.amount);
  return { order, ...(await shop.read(order, 'giftCertificate { code }')).giftCertificate };
}
