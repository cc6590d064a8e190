// The parser alone: the package's main module also loads a compiler and patches `require`.
import base from 'handlebars/dist/cjs/handlebars/compiler/base.js';
import { messageOf, RenderError } from '../../errors.js';
import type { Site } from '../../runtime/types.js';

export const { parse } = base;
const { lexer, terminals_: tokenNames } = base.parser;

const lexerSite = (): Site => ({
  line: lexer.yylloc.first_line,
  column: lexer.yylloc.first_column + 1,
});

const MAX_NESTING = 256;

interface Opening extends Site {
  kind: string;
  name?: string;
}

/** The blocks and sub-expressions still open where the source ends, or first nests too deeply. */
function stillOpen(source: string): Opening[] {
  const open: Opening[] = [];
  lexer.setInput(source);
  try {
    for (let kind = ''; kind !== 'EOF' && open.length <= MAX_NESTING; ) {
      kind = tokenNames[lexer.lex()] ?? 'EOF';
      const last = open.at(-1);
      if (/^OPEN_(?:\w*_)?(?:BLOCK|INVERSE|CHAIN|SEXPR)$/.test(kind))
        open.push({ kind, ...lexerSite() });
      else if (kind === 'ID' && last) last.name ??= lexer.yytext;
      else if (kind === 'CLOSE_SEXPR' || kind === 'END_RAW_BLOCK') open.pop();
      else if (kind === 'OPEN_ENDBLOCK') while (open.pop()?.kind === 'OPEN_INVERSE_CHAIN');
    }
  } catch {
    // Text that cannot be read is for the parser to report.
  }
  return open;
}

/** The parser's time grows steeply with depth, so depth is refused before it starts. */
export function checkNesting(source: string, file: string): void {
  const couldBeDeep = source.split(/\{\{|\(/, MAX_NESTING + 2).length > MAX_NESTING + 1;
  const deepest = couldBeDeep ? stillOpen(source)[MAX_NESTING] : undefined;
  if (deepest === undefined) return;
  throw new RenderError(
    'MAX_DEPTH',
    `Blocks nest too deeply: more than ${MAX_NESTING}. Close them, or move some into partials.`,
    { file, line: deepest.line, column: deepest.column },
  );
}

/** Puts the parser's error in plain words, at the place where the reader can mend it. */
export function explain(error: unknown, source: string): Site & { reason: string } {
  const message = messageOf(error);
  const { lineNumber, column = 0 } = error as { lineNumber?: number; column?: number };
  if (lineNumber !== undefined) {
    const [, opened, closed] = /^(.*) doesn't match (.*) - /.exec(message) ?? [];
    const reason = opened
      ? `{{#${opened}}} is closed by {{/${closed}}}. Close it with {{/${opened}}}.`
      : `${message.replace(/ - \d+:\d+$/, '')}.`;
    return { reason, line: lineNumber, column: column + 1 };
  }
  const site = lexerSite();
  const block = message.endsWith("got 'EOF'")
    ? stillOpen(source).findLast(({ kind }) => !/CHAIN|SEXPR/.test(kind))
    : undefined;
  if (block) {
    const reason = `The block {{#${block.name}}} is never closed. Add {{/${block.name}}}.`;
    return { reason, line: block.line, column: block.column };
  }
  const [, near = '', , expecting = 'It cannot be read'] = message.split('\n');
  const fix = 'Mend the tag, or write \\{{ for literal braces.';
  return { reason: `Invalid Handlebars near "${near.trim()}". ${expecting}. ${fix}`, ...site };
}
