// Reads codes with ZXing, which shares no code with the writer.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { prepareZXingModule, readBarcodes } from 'zxing-wasm/reader';

const { resolve } = createRequire(import.meta.url);

// Left to itself, it would fetch this file from the web.
const wasmBinary = readFileSync(resolve('zxing-wasm/reader/zxing_reader.wasm'));
prepareZXingModule({ overrides: { wasmBinary } });

export async function scan(png: Buffer) {
  return (await readBarcodes(png)).map(({ format, text }) => [format, text]);
}

/** A picture of a PDF's first page, which PDF.js draws in the browser. */
export async function pictureOfPdf(page, pdf: Buffer) {
  const library = readFileSync(new URL('../../node_modules/unpdf/dist/pdfjs.mjs', import.meta.url));
  await page.goto('about:blank');
  const script = `(async () => {
    const source = await (await fetch('data:text/javascript;base64,${library.toString('base64')}')).blob();
    const { getDocument } = await import(URL.createObjectURL(source));
    const sheet = await (await getDocument({ data: atob('${pdf.toString('base64')}') }).promise).getPage(1);
    const viewport = sheet.getViewport({ scale: 2 });
    const canvas = document.createElement('canvas');
    Object.assign(canvas, { width: viewport.width, height: viewport.height });
    await sheet.render({ canvasContext: canvas.getContext('2d'), viewport }).promise;
    return canvas.toDataURL().split(',')[1];
  })()`;
  return Buffer.from(await page.evaluate(script), 'base64');
}
