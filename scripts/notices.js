// The licences of bundled packages ask that their notices travel with their code.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const PACKAGE_FOLDER = /^[^\0]*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;

function noticeOf(folder) {
  const read = (file) => readFileSync(join(folder, file), 'utf8').trim();
  const { name, version, license, author } = JSON.parse(read('package.json'));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice|copying|copyright)/i.test(file))
    .map(read);
  // Some packages have no file for it, and keep the text at the end of their README.
  const readme = readdirSync(folder).find((file) => /^readme/i.test(file));
  const inReadme = readme && read(readme).match(/^(#+ *)?licen[cs]e\s*$.*/ims)?.[0];
  const heading = [`${name} ${version}`, license, author?.name ?? author].filter(Boolean);
  return [heading.join(', '), ...(texts.length > 0 ? texts : [inReadme ?? ''])].join('\n\n');
}

/** One text with the notices of every package that these files belong to. */
export function noticesFor(files) {
  const folders = new Set(files.flatMap((file) => file.match(PACKAGE_FOLDER)?.[0] ?? []));
  const notices = new Set([...folders].map(noticeOf).sort());
  const opening = 'The code in this folder includes these packages, each under its own licence.';
  return `${[opening, ...notices].join(`\n\n${'-'.repeat(80)}\n\n`)}\n`;
}
