// Names in every major script, on every kind of PDF.
import { getDocumentProxy, getResolvedPDFJS } from 'unpdf';
import { expect, test } from '../support/fixtures.ts';
import { boughtGift, download, readPdf } from './reading.ts';

// PDF.js reads fonts with this, which Node 20 lacks.
ArrayBuffer.prototype.transferToFixedLength ??= function (length) {
  return this.slice(0, length);
};

/** The lines as they are drawn, glyph by glyph from the left. A box is U+FFFD. */
async function linesOf(pdf: Buffer) {
  const { OPS } = await getResolvedPDFJS();
  const document = await getDocumentProxy(new Uint8Array(pdf));
  const lines = new Map<string, { x: number; text: string }[]>();
  for (let page = 1; page <= document.numPages; page++) {
    const { fnArray, argsArray } = await (await document.getPage(page)).getOperatorList();
    let [x, y] = [0, 0];
    for (const [index, operator] of fnArray.entries()) {
      if (operator === OPS.setTextMatrix) [x, y] = argsArray[index][0].slice(4);
      if (operator !== OPS.showText) continue;
      const glyphs = argsArray[index][0].filter((it) => typeof it === 'object');
      const text = glyphs.map((it) => (it.originalCharCode ? it.unicode : '\ufffd')).join('');
      lines.set(`${page} ${y}`, [...(lines.get(`${page} ${y}`) ?? []), { x, text }]);
    }
  }
  return [...lines.values()].map((line) =>
    line
      .sort((a, b) => a.x - b.x)
      .map(({ text }) => text)
      .join(''),
  );
}

const turned = (text: string) => [...text].reverse().join('');

async function overviewOf(shop, names: string[]) {
  const participants = names.map((name) => ({ type: 'ADULT', name }));
  const order = await shop.book(await shop.trip(), { adults: names.length }, { participants });
  return download(`${order.publicUrl}/overview.pdf`);
}

test('every script has its letters', async ({ shop }) => {
  const plain = ['Nguyễn Thị Thảo', '王小明 (Xiaoming)', '陳美玲', '𠮷田 さくら', '김민준', 'ኃይሌ'];
  const shaped = 'สมศักดิ์ प्रियंका রবীন্দ্র கௌசல்யா లక్ష్మీ ಕೃಷ್ಣ ജോസഫ് ત્રિવેદી ਸਿੰਘ ମହାନ୍ତି පෙරේරා ស្រីពៅ အောင် ٹیپو';
  const pdf = await overviewOf(shop, [...plain, ...shaped.split(' '), 'किरण']);
  const drawn = (await linesOf(pdf)).join('\n');
  expect(drawn).not.toContain('\ufffd');
  for (const name of plain) expect(drawn).toContain(name);
  // This vowel is typed after its consonant, and written before it.
  expect(drawn).toContain('\u093f\u0915');

  expect((await linesOf(await overviewOf(shop, ['𓀀']))).join()).toContain('\ufffd');
});

test('Hebrew and Arabic run from the right, and numbers and Latin from the left', async ({
  shop,
}) => {
  const drawnAs = {
    'שרה כהן': turned('שרה כהן'),
    'שרה כהן (בת 12)': `(12 ${turned('בת')}) ${turned('שרה כהן')}`,
    'Dr. שרה כהן (Sarah)': `Dr. ${turned('שרה כהן')} (Sarah)`,
    'محمد حسن [٢٠٢٧]': `[٢٠٢٧] ${turned('محمد حسن')}`,
    'Reza ۱۲۳': 'Reza ۱۲۳',
    'שרה כהן · +354 611 1234': `${turned('שרה כהן')} · +354 611 1234`,
  };
  const lines = await linesOf(await overviewOf(shop, Object.keys(drawnAs)));
  expect(lines.filter((it) => /^\d\. /.test(it))).toEqual(
    Object.values(drawnAs).map((line, index) => `${index + 1}. ${line}`),
  );
});

test('a long text is wrapped in the order in which it is read', async ({ shop }) => {
  const words = Array.from({ length: 30 }, (_, index) => `שלום ${index + 100}`);
  const japanese = 'よいご旅行を。'.repeat(20);
  const { order } = await boughtGift(shop, { message: `${words.join(' ')}\n${japanese}` });
  const lines = await linesOf(await download(`${order.publicUrl}/gift-certificate.pdf`));

  const hebrew = lines.filter((it) => it.includes(turned('שלום')));
  expect(hebrew.length).toBeGreaterThan(2);
  expect(hebrew.flatMap((it) => it.match(/\d+/g).reverse())).toEqual(
    words.map((it) => it.slice(-3)),
  );
  const wrapped = lines.filter((it) => /[よいご旅行を。]/.test(it));
  expect(wrapped.length).toBeGreaterThan(2);
  expect(wrapped.join('')).toBe(japanese);
  expect(wrapped.filter((it) => it.startsWith('。'))).toEqual([]);
});

test('tickets, invoices and manifests print them too, and embed only what they use', async ({
  shop,
}) => {
  const trip = await shop.trip({ name: 'Tour 1\u202f000\u00a0m' });
  async function documentsFor(firstName: string, lastName: string) {
    const participants = [{ type: 'ADULT', name: `${firstName} ${lastName}` }];
    const more = {
      client: { firstName, lastName },
      participants,
      fields: 'id voucherUrl participants { id }',
    };
    const order = await shop.book(trip, {}, more);
    const input = { orderId: order.id };
    const { pdfUrl } = await shop.admin.call('issueInvoice', { input }, 'pdfUrl');
    const departureId = trip.departures[0].id;
    const manifest = await shop.admin.call('manifestPdf', { departureId }, '');
    return [
      await download(`${order.voucherUrl}/tickets/${order.participants[0].id}/pdf`),
      await download(pdfUrl),
      Buffer.from(manifest, 'base64'),
    ];
  }
  for (const pdf of await documentsFor('Þóra', 'Weiß'))
    expect(pdf.includes('NotoSans')).toBe(false);
  for (const pdf of await documentsFor('山田', '花子')) {
    expect(pdf.includes('NotoSans')).toBe(true);
    expect(pdf.length).toBeLessThan(80_000);
    expect((await readPdf(pdf)).text).toContain('山田 花子');
    expect((await linesOf(pdf)).join()).toContain('Tour 1\u202f000\u00a0m');
  }
});
