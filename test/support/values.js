import fc from 'fast-check';

const PIECES = [
  ...'<>"\'`=&/\\ \t\n\f;:#?%$(){}[]*-!,.@+\u2028\u2029é😀',
  ...[
    '</script>',
    '</script ',
    '/script ',
    'script>',
    '<!--',
    '-->',
    '--',
    '--!',
    '</style>',
    '/title>',
    '</textarea>',
    ']]',
  ],
  ...[
    'javascript:',
    'java',
    'script:',
    'JaVa\tScRiPt:',
    'data:text/html,',
    '//evil.example',
    '/',
    'https:',
    'x',
  ],
  ...[
    '${',
    '*/',
    '/*',
    '&quot;',
    '#39;',
    '%27',
    'url(',
    ' onclick=',
    'alert(1)',
    'on',
    'click',
    '__proto__',
    '1',
  ],
];

/** Text made of what ends or changes some context. HTML parsers rewrite CR and NUL, so those are left out. */
export const hostile = fc
  .array(fc.constantFrom(...PIECES), { maxLength: 5 })
  .map((parts) => parts.join(''));

export const hostileJson = fc.oneof(
  hostile,
  // The oracles themselves throw on an object that shadows `toString`.
  fc
    .json({ maxDepth: 2 })
    .filter((text) => !text.includes('"toString"'))
    .map((text) => JSON.parse(text)),
  fc.tuple(hostile, hostile).map((pair) => Object.fromEntries([pair])),
);
