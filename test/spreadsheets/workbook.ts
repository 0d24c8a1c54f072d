// Makes xlsx files, as a spreadsheet saves them.
import { strToU8, zipSync } from 'fflate';

const RELATION = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

const escaped = (text: string) =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');

const links = (...targets: string[][]) =>
  `<Relationships>${targets
    .map(([type, to], n) => `<Relationship Id="r${n}" Type="${RELATION}/${type}" Target="${to}"/>`)
    .join('')}</Relationships>`;

/**
 * `sheets` has the rows of each by its name. A cell is text, a number, `[number, format]` with a
 * pattern or the id of a built-in one, or `{ type, xml }`. `parts` replaces or adds files.
 */
export function workbook(sheets, { hidden = [], is1904 = false, after = '', parts = {} } = {}) {
  const [strings, formats] = [[], [0]];
  function cellOf(cell, at: string) {
    if (cell === null) return '';
    if (cell.xml) return `<c r="${at}" t="${cell.type ?? 'n'}">${cell.xml}</c>`;
    if (typeof cell === 'string') return `<c r="${at}" t="s"><v>${strings.push(cell) - 1}</v></c>`;
    const [value, format = 0] = [cell].flat();
    return `<c r="${at}" s="${formats.push(format) - 1}"><v>${value}</v></c>`;
  }
  function rowOf(cells, n: number) {
    const at = (column: number) => `${String.fromCharCode(65 + column)}${n + 1}`;
    return `<row r="${n + 1}">${cells.map((it, column) => cellOf(it, at(column))).join('')}</row>`;
  }
  const names = Object.keys(sheets);
  const data = names.map((name, n) => [
    `xl/worksheets/sheet${n}.xml`,
    `<worksheet><sheetData>${sheets[name].map(rowOf).join('')}</sheetData>${after}</worksheet>`,
  ]);
  const listed = names.map(
    (name, n) =>
      `<sheet name="${name}" r:id="r${n + 2}" ${hidden.includes(name) ? 'state="hidden"' : ''}/>`,
  );
  const patterns = formats.map((it, n) =>
    typeof it === 'string' ? `<numFmt numFmtId="${164 + n}" formatCode="${escaped(it)}"/>` : '',
  );
  const styles = formats.map(
    (it, n) => `<xf numFmtId="${typeof it === 'string' ? 164 + n : it}"/>`,
  );
  const files = {
    ...Object.fromEntries(data),
    '_rels/.rels': links(['officeDocument', 'xl/workbook.xml']),
    'xl/_rels/workbook.xml.rels': links(
      ['sharedStrings', '/xl/sharedStrings.xml'],
      ['styles', 'styles.xml'],
      ...names.map((_, n) => ['worksheet', `worksheets/sheet${n}.xml`]),
    ),
    'xl/workbook.xml': `<?xml version="1.0"?><x:workbook><x:workbookPr date1904="${is1904}"/>
      <x:sheets>${listed.join('')}</x:sheets></x:workbook>`,
    'xl/sharedStrings.xml': `<sst>${strings.map((it) => `<si><t>${escaped(it)}</t></si>`).join('')}</sst>`,
    'xl/styles.xml': `<styleSheet><numFmts>${patterns.join('')}</numFmts>
      <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs>${styles.join('')}</cellXfs></styleSheet>`,
    ...parts,
  };
  return zipOf(files);
}

export function zipOf(files) {
  const entries = Object.entries(files).map(([path, text]) => [path, strToU8(text)]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { mtime: '2027-01-15' }));
}

/** Changes what the directory says of the archive's first file. */
export function misstated(zip: Buffer, field: 'checksum' | 'size', value: number) {
  const copy = Buffer.from(zip);
  const directory = copy.readUInt32LE(copy.length - 6);
  copy.writeUInt32LE(value, directory + { checksum: 16, size: 24 }[field]);
  return copy;
}
