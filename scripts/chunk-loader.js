// Copied to dist/chunks, where it runs the bundle's chunks with the bytecode that the build kept.
// Node 20 has no such cache for modules, and compiling was a quarter of a start. V8 refuses
// bytecode from another version of itself, and then compiles the source as usual.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';

const requirePackage = createRequire(import.meta.url);
const chunks = new Map();

/** A chunk's `require`. Chunks lie side by side, so each relative name is one of them. */
export function load(name) {
  if (!name.startsWith('./')) return requirePackage(name);
  const known = chunks.get(name);
  if (known?.failure) throw known.failure;
  if (known) return known.module.exports;

  const filename = fileURLToPath(new URL(name, import.meta.url));
  const cache = `${filename}.cache`;
  const source = readFileSync(filename, 'utf8');
  const script = new Script(
    `(function (module, exports, require, __import, __filename, __dirname) {${source}\n})`,
    { filename, cachedData: existsSync(cache) ? readFileSync(cache) : undefined },
  );
  const module = { exports: {} };
  const chunk = { module, script, cache };
  chunks.set(name, chunk);
  try {
    const run = script.runInThisContext();
    run(module, module.exports, load, (it) => import(it), filename, import.meta.dirname);
  } catch (error) {
    chunk.failure = error;
    throw error;
  }
  return module.exports;
}

/** For the build: keeps the bytecode of every function that has run so far. */
export function keepBytecode() {
  for (const { script, cache } of chunks.values()) writeFileSync(cache, script.createCachedData());
}
