import {
  BLOCK,
  OWN_ID,
  readTurboMarkup,
  TURBO_ACTION,
  type TurboMarkup,
  VALUE,
} from '../../html/turbo-markup.js';

type Statement = hbs.AST.Statement &
  Partial<Omit<hbs.AST.BlockStatement, 'type'> & { value: string }>;

const PLAIN_BLOCKS = ['if', 'unless', 'each', 'with', 'fill'];

export function readTemplateTurbo(program: hbs.AST.Program): TurboMarkup {
  let hasActionInArguments = false;
  let hasActionInBlock = false;

  const flatten = (body: hbs.AST.Program | undefined): string =>
    (body?.body ?? []).map(flattenStatement).join('');

  function flattenStatement({ type, value, path, params, hash, ...bodies }: Statement): string {
    if (type === 'ContentStatement') return value ?? '';
    if (type === 'CommentStatement') return '';
    hasActionInArguments ||= JSON.stringify([params, hash]).includes(TURBO_ACTION);
    if (!bodies.program && !bodies.inverse) return path?.original === '@id' ? OWN_ID : VALUE;
    const text = BLOCK + flatten(bodies.program) + BLOCK + flatten(bodies.inverse) + BLOCK;
    if (text.includes(TURBO_ACTION) && !PLAIN_BLOCKS.includes(path?.original ?? ''))
      hasActionInBlock ||= readTurboMarkup(text).hasLooseAction;
    return text;
  }

  const markup = readTurboMarkup(flatten(program));
  const promoted = hasActionInArguments ? [VALUE] : markup.promoted;
  return { ...markup, promoted, hasActionInBlock };
}
