import { existsSync } from 'node:fs';
import { register } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describeError, StartupError } from '../platform/errors.ts';
import type { Plugin } from './server.ts';

/** Wherever a plugin lies, its `import from 'waypost'` must give this very copy. */
function shareThisCopy(): void {
  const entry = JSON.stringify(new URL('../index.js', import.meta.url).href);
  const hook = `export const resolve = (name, context, next) =>
    next(name === 'waypost' ? ${entry} : name, context);`;
  register(`data:text/javascript,${encodeURIComponent(hook)}`);
}

/** Failures stop the start with the plugin's name, whether it fails to load or to set itself up. */
async function load(path: string): Promise<Plugin> {
  const refuse = (error: unknown): never => {
    throw new StartupError(`The plugin ${path} failed: ${describeError(error)}`);
  };
  if (!existsSync(path)) throw new StartupError(`There is no plugin at ${resolve(path)}.`);
  const module = await import(pathToFileURL(resolve(path)).href).catch(refuse);
  const setUp: Plugin = async (api) =>
    typeof module.default === 'function' ? module.default(api) : undefined;
  return (api) => Promise.resolve(setUp(api)).catch(refuse);
}

export async function loadPlugins(plugins: readonly (Plugin | string)[]): Promise<Plugin[]> {
  if (plugins.some((it) => typeof it === 'string')) shareThisCopy();
  const loaded: Plugin[] = [];
  for (const plugin of plugins)
    loaded.push(typeof plugin === 'string' ? await load(plugin) : plugin);
  return loaded;
}
