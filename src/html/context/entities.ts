/** The named references that stand for ASCII. No other character can move a tokenizer. */
const NAMED: ReadonlyMap<string, string> = new Map(
  Object.entries({
    '\t': 'Tab',
    '\n': 'NewLine',
    '!': 'excl',
    '"': 'quot QUOT',
    '#': 'num',
    $: 'dollar',
    '%': 'percnt',
    '&': 'amp AMP',
    "'": 'apos',
    '(': 'lpar',
    ')': 'rpar',
    '*': 'ast midast',
    '+': 'plus',
    ',': 'comma',
    '.': 'period',
    '/': 'sol',
    ':': 'colon',
    ';': 'semi',
    '<': 'lt LT',
    '=': 'equals',
    '>': 'gt GT',
    '?': 'quest',
    '@': 'commat',
    '[': 'lsqb lbrack',
    '\\': 'bsol',
    ']': 'rsqb rbrack',
    '^': 'Hat',
    _: 'lowbar UnderBar',
    '`': 'grave DiacriticalGrave',
    '{': 'lcub lbrace',
    '|': 'verbar vert VerticalLine',
    '}': 'rcub rbrace',
  }).flatMap(([char, names]) => names.split(' ').map((name) => [name, char] as const)),
);

const REFERENCE = /&(?:#(\d+);?|#x([\da-f]+);?|([a-z]+);|(amp|lt|gt|quot)(?![\da-z=]))/gi;

/** An attribute's static text as the language inside it will see it. */
export function decodeReferences(text: string): string {
  return text.replace(REFERENCE, (whole, decimal, hex, name, legacy) => {
    if (name || legacy) return NAMED.get(name ?? legacy) ?? whole;
    const code = decimal ? Number(decimal) : Number.parseInt(hex, 16);
    return code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : '\ufffd';
  });
}
