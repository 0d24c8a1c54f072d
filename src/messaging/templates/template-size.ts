// Handlebars takes quadratic time to read deep nesting, many blocks or a long run of white space.
// Its lexer does not, so that measures a template before the parser sees it.
import Handlebars from 'handlebars';

const MAX_TOKENS = 10_000;
const MAX_SPACES = 500;
const MAX_DEPTH = 20;

interface Parser {
  lexer: { yylineno: number; setInput(source: string): void; lex(): number };
  terminals_: Record<number, string>;
}

const { lexer, terminals_: names } = (Handlebars as unknown as { Parser: Parser }).Parser;

const OPENS = /^OPEN_(SEXPR|BLOCK|PARTIAL_BLOCK|INVERSE|INVERSE_CHAIN)$/;
const CLOSES = /^(CLOSE_SEXPR|OPEN_ENDBLOCK)$/;

/** What makes a template too large, and on which line, if anything does. */
export function sizeProblem(source: string): string | undefined {
  const gap = [...source.matchAll(/\s+/g)].find(([run]) => run.length > MAX_SPACES);
  if (gap) {
    const line = source.slice(0, gap.index).split('\n').length;
    return `line ${line}: it has more than ${MAX_SPACES} spaces or line breaks in a row.`;
  }
  const open: string[] = [];
  const at = (): string => `line ${lexer.yylineno + 1}`;
  lexer.setInput(source);
  for (let count = 0; count <= MAX_TOKENS; count++) {
    const token = names[lexer.lex()] ?? 'EOF';
    if (token === 'EOF') return undefined;
    if (OPENS.test(token) && open.push(token) > MAX_DEPTH)
      return `${at()}: it is nested more than ${MAX_DEPTH} deep.`;
    // An `else if` has no end of its own.
    if (CLOSES.test(token)) while (open.pop() === 'OPEN_INVERSE_CHAIN');
  }
  return `${at()}: its expressions have more than ${MAX_TOKENS} parts.`;
}
