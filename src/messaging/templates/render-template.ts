// Runs a template. It yields its own text and its values apart, and each value is then escaped
// for the place where it has landed. So no value is ever read as markup, not even with {{{ }}}.
import Handlebars from 'handlebars';
import { LRUCache } from 'lru-cache';
import { assemble, type Form, type Piece } from './escape.ts';
import { HELPERS, truthOf } from './template-helpers.ts';
import { textOf } from './values.ts';

const MAX_ROUNDS = 10_000;
const MAX_STEPS = 50_000;
const MAX_LENGTH = 1_000_000;
const MAX_READ = 2 * MAX_LENGTH;

/** Stands where a value goes. No template holds one, since Postgres cannot store it. */
const MARK = '\0';
const PRINT = '__print';

const engine = Handlebars.create();

/** Rewrites each `{{x}}` as `{{__print x}}`, and `{{f x}}` as `{{__print (f x)}}`. */
class Printing extends Handlebars.Visitor {
  override MustacheStatement(node: hbs.AST.MustacheStatement): void {
    const { path, params, hash, loc } = node;
    const value = params.length > 0 ? { type: 'SubExpression', path, params, hash, loc } : path;
    const print = {
      type: 'PathExpression',
      data: false,
      depth: 0,
      parts: [PRINT],
      original: PRINT,
      loc,
    };
    Object.assign(node, { path: print, params: [value], hash: undefined });
  }
}

const compiled = new LRUCache<string, Handlebars.TemplateDelegate>({ max: 1000 });

function compile(source: string): Handlebars.TemplateDelegate {
  let template = compiled.get(source);
  if (!template) {
    const program = Handlebars.parseWithoutProcessing(source);
    new Printing().accept(program);
    template = engine.compile(program, { noEscape: true });
    compiled.set(source, template);
  }
  return template;
}

type Helpers = Record<string, Handlebars.HelperDelegate>;

const builtIn = engine.helpers as Record<'if' | 'each' | 'with', Handlebars.HelperDelegate>;

/** Adds up what is spent, and throws once that is more than `max`. */
function allowance(max: number, excess: string): (amount?: number) => void {
  let spent = 0;
  return (amount = 1) => {
    spent += amount;
    if (spent > max) throw new RangeError(excess);
  };
}

/** The helpers of one run. Whatever a template does goes through them, so they bound it. */
function boundedHelpers(values: unknown[]): Helpers {
  const round = allowance(MAX_ROUNDS, `It loops more than ${MAX_ROUNDS} times.`);
  const step = allowance(MAX_STEPS, `It takes more than ${MAX_STEPS} steps.`);
  const make = allowance(MAX_LENGTH, `It makes more than ${MAX_LENGTH} characters.`);
  const read = allowance(MAX_READ, `It reads more than ${MAX_READ} characters.`);

  function use(...given: unknown[]): void {
    step();
    for (const value of given) read(textOf(value).length);
  }

  const helpers: Helpers = {
    [PRINT](value: unknown) {
      use(value);
      return `${MARK}${values.push(value) - 1}${MARK}`;
    },
    if(this: unknown, value: unknown, options: Handlebars.HelperOptions) {
      step();
      return builtIn.if.call(this, truthOf(value), options);
    },
    unless(this: unknown, value: unknown, options: Handlebars.HelperOptions) {
      const { fn: inverse, inverse: fn } = options;
      return helpers.if?.call(this, value, { ...options, fn, inverse });
    },
    with(this: unknown, value: unknown, options: Handlebars.HelperOptions) {
      step();
      return builtIn.with.call(this, value, options);
    },
    each(this: unknown, list: unknown, options: Handlebars.HelperOptions) {
      step();
      const fn: Handlebars.TemplateDelegate = (...context) => {
        round();
        const text = options.fn(...context);
        make(text.length);
        return text;
      };
      return builtIn.each.call(this, list, { ...options, fn });
    },
  };
  for (const [name, { call }] of Object.entries(HELPERS)) {
    helpers[name] = (...all: unknown[]) => {
      const [given, { hash }] = [all.slice(0, -1), all.at(-1) as Handlebars.HelperOptions];
      use(...given, ...Object.values(hash));
      return call(given, hash);
    };
  }
  return helpers;
}

export function piecesOf(source: string, scope: object): Piece[] {
  const values: unknown[] = [];
  const output = compile(source)(scope, {
    helpers: boundedHelpers(values),
    allowProtoPropertiesByDefault: false,
    allowProtoMethodsByDefault: false,
  });
  return output
    .split(MARK)
    .map((part, index) => (index % 2 ? { value: values[Number(part)] } : part));
}

export function renderTemplate(source: string, form: Form, scope: object): string {
  return assemble(piecesOf(source, scope), form, MAX_LENGTH);
}
