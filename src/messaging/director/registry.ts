import { unique } from '../../platform/lists.ts';
import { MANAGED_ACTIONS } from '../actions/managed.ts';
import type { TemplateInput, TemplateResolver } from './types.ts';

const registered = new Map<string, TemplateResolver>();

function builtIn(name: string): TemplateResolver | undefined {
  if (!Object.hasOwn(MANAGED_ACTIONS, name)) return undefined;
  return (input, { modules }) => modules.messaging.renderAction(name, input);
}

/** Messages that code makes, in every workspace of this process. */
export const MessagingDirector = {
  /** Under the code of an action, built-in or not, the function makes that action's messages. */
  registerTemplate<Input = TemplateInput>(name: string, resolver: TemplateResolver<Input>): void {
    if (
      typeof name !== 'string' ||
      !/^[\w.:-]{1,100}$/.test(name) ||
      typeof resolver !== 'function'
    ) {
      throw new TypeError('registerTemplate takes a name, such as MY_TEMPLATE, and a function.');
    }
    registered.set(name, resolver as TemplateResolver);
  },

  /** For a built-in name that is not overridden, a function that makes the built-in messages. */
  getTemplate(name: string): TemplateResolver | undefined {
    return registered.get(name) ?? builtIn(name);
  },

  getRegisteredTemplates(): string[] {
    return unique([...Object.keys(MANAGED_ACTIONS), ...registered.keys()]);
  },
};

export function isOverridden(code: string): boolean {
  return registered.has(code);
}
