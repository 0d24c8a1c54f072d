import type { Context } from '../../domain/context/context.ts';
import { LANGUAGES } from '../../domain/workspaces/workspace-input.ts';

/** Built-in texts are then in the locale's language, such as `is` for is-IS, if they come in it. */
export function speaking(ctx: Context, locale: unknown): Context {
  const [wanted] = String(locale).toLowerCase().split(/[-_]/);
  const language = LANGUAGES.find((it) => it === wanted);
  return language ? { ...ctx, workspace: { ...ctx.workspace, language } } : ctx;
}
