/** Elements whose content the HTML tokenizer does not read as markup. */
export const RAW_ELEMENTS: ReadonlySet<string> = new Set(
  'script style textarea title iframe xmp noembed noframes plaintext'.split(' '),
);

/** Inside SVG and MathML, the elements that hold HTML again. */
export const INTEGRATION_POINTS: ReadonlySet<string> = new Set(
  'foreignobject desc title mi mo mn ms mtext'.split(' '),
);

/** HTML elements that end the SVG or MathML around them. */
export const BREAKOUTS: ReadonlySet<string> = new Set(
  `b big blockquote body br center code dd div dl dt em embed h1 h2 h3 h4 h5 h6 head hr i img li
  listing menu meta nobr ol p pre ruby s small span strong strike sub sup table tt u ul var`.split(
    /\s+/,
  ),
);

const ANIMATIONS = ['set', 'animate'];
const IMAGES = ['img', 'source', 'image', 'input', 'video'];

/** Elements that data may not choose: they change how the page is parsed, or load code. */
const POWERFUL: ReadonlySet<string> = new Set([
  ...RAW_ELEMENTS,
  ...ANIMATIONS,
  ...'svg math noscript template object embed applet base link meta frame frameset'.split(' '),
]);

const NOTABLE_TAGS = [...POWERFUL, ...INTEGRATION_POINTS, ...BREAKOUTS, ...IMAGES];

/** Two tag names of one kind leave the parser in the same state. */
export function tagKind(name: string, inForeign: boolean): string {
  const matters =
    POWERFUL.has(name) || (inForeign && (BREAKOUTS.has(name) || INTEGRATION_POINTS.has(name)));
  return matters ? name : 'plain';
}

/** The language of an attribute's value. `type` is a script's, and `urls` is a list. */
export type AttributeKind =
  'plain' | 'url' | 'image' | 'urls' | 'script' | 'json' | 'style' | 'document' | 'type';

const htmx = (names: string): string[] =>
  names.split(' ').flatMap((name) => [`hx-${name}`, `data-hx-${name}`]);

const kinds = (kind: AttributeKind, names: string[]) => names.map((name) => [name, kind] as const);

const ATTRIBUTES: ReadonlyMap<string, AttributeKind> = new Map([
  ...kinds('url', [
    ...'href src action formaction poster data xlink:href cite background manifest'.split(' '),
    ...'longdesc codebase xml:base'.split(' '),
    ...htmx('get post put patch delete query action push-url replace-url'),
  ]),
  ...kinds('urls', ['srcset', 'imagesrcset', 'ping']),
  ...kinds('json', htmx('vals headers request')),
  ...kinds('script', htmx('vars')),
  ['style', 'style'],
  ['srcdoc', 'document'],
]);

const SCRIPT_PREFIXES = ['on', 'x-', '@', ':', ...htmx('on')];
/** The directives whose value Alpine does not evaluate. */
const ALPINE_TEXT = ['x-ref', 'x-teleport', 'x-transition'];
const ANIMATED_VALUES = ['to', 'from', 'by', 'values'];

export function attributeKind(tag: string, name: string): AttributeKind {
  if (ALPINE_TEXT.some((prefix) => name.startsWith(prefix))) return 'plain';
  if (SCRIPT_PREFIXES.some((prefix) => name.startsWith(prefix))) return 'script';
  if (name === 'type' && tag === 'script') return 'type';
  // An animation can set its parent's `href`.
  if (ANIMATIONS.includes(tag) && ANIMATED_VALUES.includes(name)) return 'urls';
  // htmx 4 adds modifiers, as in `hx-vals:inherited`.
  const kind = ATTRIBUTES.get(name.includes('hx-') ? name.replace(/:.*/, '') : name) ?? 'plain';
  const isImage = tag === 'image' || name === 'poster' || (name === 'src' && IMAGES.includes(tag));
  return kind === 'url' && isImage ? 'image' : kind;
}

const NOTABLE_ATTRIBUTES = [
  ...ATTRIBUTES.keys(),
  ...SCRIPT_PREFIXES,
  ...ALPINE_TEXT,
  ...ANIMATED_VALUES,
  'type',
];

// Names that can no longer come to matter are forgotten, so that branches and loops converge.

export function shortenTag(name: string): string {
  return NOTABLE_TAGS.some((tag) => tag.startsWith(name)) ? name : '_';
}

export function shortenAttribute(name: string): string {
  if (NOTABLE_ATTRIBUTES.some((notable) => notable.startsWith(name))) return name;
  const kind = attributeKind('', name);
  if (kind === 'script') return 'on_';
  return kind === 'plain' ? '_' : name.replace(/:.*/, ':');
}
