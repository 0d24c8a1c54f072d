// Refuses, when it is saved, a template that could not work or could reach too far.
import Handlebars from 'handlebars';
import { invalid } from '../../platform/errors.ts';
import { BLOCKS } from './blocks.ts';
import type { Form } from './escape.ts';
import { BLOCK_HELPERS, HELPERS } from './template-helpers.ts';
import { sizeProblem } from './template-size.ts';
import { LIST_SHAPES, VARIABLES } from './variables.ts';

type Node = hbs.AST.Node;
type Call = hbs.AST.MustacheStatement | hbs.AST.BlockStatement | hbs.AST.SubExpression;

/** What lies below a path: anything at all, nothing, a list, or these names. */
type Shape = 'any' | 'leaf' | [Shape] | { [name: string]: Shape };

interface Scope {
  /** Innermost last. */
  contexts: Shape[];
  blockParams: Record<string, Shape>;
}

const FORBIDDEN = /^(__.*|constructor|prototype)$/;

const leaves = (names: string[]): Record<string, Shape> =>
  Object.fromEntries(names.map((name) => [name, 'leaf']));

function rootShape(form: Form): Shape {
  const lists = Object.entries(LIST_SHAPES).map(([name, fields]) => [name, [leaves(fields)]]);
  const blocks = form === 'subject' || form === 'url' ? [] : Object.keys(BLOCKS);
  return {
    ...leaves([...Object.keys(VARIABLES), ...blocks]),
    ...Object.fromEntries(lists),
    data: 'any',
  };
}

class Fault extends Error {
  constructor(node: Node, problem: string) {
    super(`line ${node.loc.start.line}: ${problem}`);
  }
}

function shapeAt(path: hbs.AST.PathExpression, { contexts, blockParams }: Scope): Shape {
  let [shape, steps] = [contexts.at(-1 - path.depth), path.parts];
  const [head = '', ...rest] = path.parts;
  if (path.data) {
    const loopVariable = ['index', 'key', 'first', 'last'].includes(head) ? 'leaf' : undefined;
    [shape, steps] = [head === 'root' ? contexts[0] : loopVariable, rest];
  } else if (Object.hasOwn(blockParams, head)) [shape, steps] = [blockParams[head], rest];

  for (const step of steps) {
    if (FORBIDDEN.test(step) || shape === 'leaf' || shape === undefined) shape = undefined;
    else if (Array.isArray(shape))
      shape = step === 'length' ? 'leaf' : /^\d+$/.test(step) ? shape[0] : undefined;
    else if (shape !== 'any') shape = Object.hasOwn(shape, step) ? shape[step] : undefined;
  }
  if (shape) return shape;
  const isBlock = Object.hasOwn(BLOCKS, path.original) && contexts.length === 1;
  throw new Fault(
    path,
    isBlock
      ? `the block "${path.original}" fits only in a body.`
      : `there is no variable "${path.original}".`,
  );
}

function checkValue(node: Node, scope: Scope): Shape {
  if (node.type === 'PathExpression') return shapeAt(node as hbs.AST.PathExpression, scope);
  if (node.type === 'SubExpression') checkHelperCall(node as hbs.AST.SubExpression, scope);
  return 'leaf';
}

const nameOf = ({ path }: Call): string => String((path as hbs.AST.PathExpression).original);

function checkHelperCall(call: Call, scope: Scope): void {
  const name = nameOf(call);
  const helper = Object.hasOwn(HELPERS, name) ? HELPERS[name] : undefined;
  if (!helper) throw new Fault(call, `there is no helper "${name}".`);
  if (call.params.length !== helper.arity)
    throw new Fault(call, `${name} takes ${helper.arity} value(s).`);
  for (const param of call.params) checkValue(param, scope);
  for (const { key, value } of call.hash?.pairs ?? []) {
    if (!helper.options?.includes(key)) throw new Fault(call, `${name} has no option "${key}".`);
    checkValue(value, scope);
  }
}

function checkBlock(block: hbs.AST.BlockStatement, scope: Scope): void {
  const name = nameOf(block);
  const [param, ...extra] = block.params;
  if (!BLOCK_HELPERS.includes(name)) throw new Fault(block, `there is no block helper "${name}".`);
  if (!param || extra.length > 0 || block.hash) throw new Fault(block, `#${name} takes one value.`);
  const shape = checkValue(param, scope);
  checkProgram(block.inverse, scope);
  const isTest = name === 'if' || name === 'unless';
  checkProgram(block.program, isTest ? scope : inside(block, shape, scope));
}

/** The scope within `#each` or `#with`. */
function inside(block: hbs.AST.BlockStatement, shape: Shape, scope: Scope): Scope {
  const inner = nameOf(block) === 'each' && Array.isArray(shape) ? shape[0] : shape;
  const [item, index] = block.program?.blockParams ?? [];
  // Handlebars would take such a name for the item, and so pass by the helper's escaping or limit.
  const taken = block.program?.blockParams?.find(
    (it) => FORBIDDEN.test(it) || BLOCK_HELPERS.includes(it) || Object.hasOwn(HELPERS, it),
  );
  if (taken) throw new Fault(block, `"${taken}" is reserved, and cannot name an item.`);
  const blockParams = {
    ...scope.blockParams,
    ...(item && { [item]: inner }),
    ...(index && leaves([index])),
  };
  return { ...scope, blockParams, contexts: [...scope.contexts, inner] };
}

function checkProgram(program: hbs.AST.Program | undefined, scope: Scope): void {
  for (const node of program?.body ?? []) {
    if (node.type === 'BlockStatement') checkBlock(node as hbs.AST.BlockStatement, scope);
    else if (node.type === 'MustacheStatement') {
      const call = node as hbs.AST.MustacheStatement;
      const isCall = call.params.length > 0 || call.hash || Object.hasOwn(HELPERS, nameOf(call));
      if (isCall) checkHelperCall(call, scope);
      else checkValue(call.path, scope);
    } else if (!['ContentStatement', 'CommentStatement'].includes(node.type)) {
      throw new Fault(node, 'partials and decorators are not available.');
    }
  }
}

/** Handlebars tells the line in its message, or else as a property. */
function syntaxProblem(error: Error & { lineNumber?: number }): string {
  const [first = '', excerpt] = error.message.split('\n');
  const line = error.lineNumber ?? first.match(/line (\d+)/)?.[1] ?? 1;
  return `line ${line}: ${excerpt === undefined ? first.replace(/ - \d+:\d+$/, '') : `it does not parse at "${excerpt}"`}.`;
}

function problemIn(source: string, form: Form): string | undefined {
  try {
    const tooLarge = sizeProblem(source);
    if (tooLarge) return tooLarge;
    checkProgram(Handlebars.parse(source), { contexts: [rootShape(form)], blockParams: {} });
    return undefined;
  } catch (error) {
    return error instanceof Fault ? error.message : syntaxProblem(error as Error);
  }
}

export function checkTemplate(source: string, form: Form, field: string): void {
  const problem = problemIn(source, form);
  if (problem) throw invalid(field, problem);
}
