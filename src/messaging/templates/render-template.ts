// Runs a template. It yields its own text and its values apart, and each value is then escaped
// for the place where it has landed. So no value is ever read as markup, not even with {{{ }}}.
import Handlebars from 'handlebars';
import { LRUCache } from 'lru-cache';
import { assemble, type Form, type Piece } from './escape.ts';
import { HELPERS, truthOf } from './template-helpers.ts';

const MAX_ROUNDS = 10_000;
const MAX_LENGTH = 1_000_000;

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

for (const [name, { call }] of Object.entries(HELPERS)) {
  engine.registerHelper(name, (...values: unknown[]) =>
    call(values.slice(0, -1), (values.at(-1) as Handlebars.HelperOptions).hash),
  );
}

const { if: plainIf, each: plainEach } = engine.helpers as Record<
  'if' | 'each',
  Handlebars.HelperDelegate
>;

// `unless` goes through `if`.
engine.registerHelper(
  'if',
  function (this: unknown, value: unknown, options: Handlebars.HelperOptions) {
    return plainIf.call(this, truthOf(value), options);
  },
);

/** Loops are the only way to repeat, so bounding them bounds the template. */
function boundedEach(): Handlebars.HelperDelegate {
  let [rounds, length] = [0, 0];
  return function (this: unknown, list: unknown, options: Handlebars.HelperOptions) {
    const fn: Handlebars.TemplateDelegate = (...round) => {
      if (++rounds > MAX_ROUNDS) throw new RangeError(`It loops more than ${MAX_ROUNDS} times.`);
      const text = options.fn(...round);
      length += text.length;
      if (length > MAX_LENGTH) throw new RangeError(`It makes more than ${MAX_LENGTH} characters.`);
      return text;
    };
    return plainEach.call(this, list, { ...options, fn });
  };
}

export function piecesOf(source: string, scope: object): Piece[] {
  const values: unknown[] = [];
  const print = (value: unknown): string => `${MARK}${values.push(value) - 1}${MARK}`;
  const output = compile(source)(scope, {
    helpers: { [PRINT]: print, each: boundedEach() },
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
