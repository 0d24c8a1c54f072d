// A code as one SVG path, which a page and a PDF both draw.

export type Symbology = 'qrcode' | 'code128';

/** Measured in modules, with the blank margin that a scanner needs. */
export interface Drawing {
  width: number;
  height: number;
  path: string;
}

const QR_MARGIN = 4;
const BAR_MARGIN = 10;
const BAR_HEIGHT = 70;

const box = (x: number, y: number, width: number, height: number): string =>
  `M${x} ${y}h${width}v${height}h-${width}z`;

function squares(modules: number[], side: number): Drawing {
  const boxes = modules.map((isDark, at) =>
    isDark ? box(QR_MARGIN + (at % side), QR_MARGIN + Math.floor(at / side), 1, 1) : '',
  );
  return { width: side + 2 * QR_MARGIN, height: side + 2 * QR_MARGIN, path: boxes.join('') };
}

/** The widths are those of bars and gaps in turn. */
function bars(widths: number[]): Drawing {
  let [x, path] = [BAR_MARGIN, ''];
  for (const [index, width] of widths.entries()) {
    if (index % 2 === 0) path += box(x, 0, width, BAR_HEIGHT);
    x += width;
  }
  return { width: x + BAR_MARGIN, height: BAR_HEIGHT, path };
}

export async function drawCode(symbology: Symbology, code: string): Promise<Drawing> {
  const { default: encoder } = await import('bwip-js');
  const [symbol] = encoder.raw(symbology, code, '');
  if (!symbol) throw new Error(`No ${symbology} was made.`);
  return 'pixs' in symbol ? squares(symbol.pixs, symbol.pixx) : bars(symbol.sbs);
}
