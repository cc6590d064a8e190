// The options of express-handlebars on which `engine` does not act.

type Data = Record<string, unknown>;

const KNOWN = [
  'assets',
  'compilerOptions',
  'defaultLayout',
  'escaping',
  'extname',
  'handlebars',
  'helpers',
  'layoutsDir',
  'logger',
  'partialsDir',
  'strict',
  'urlSchemes',
];

const keysBeyond = (known: string[], given: unknown, prefix: string): string[] =>
  Object.entries(typeof given === 'object' ? (given ?? {}) : {})
    .filter(([key, value]) => value !== undefined && !known.includes(key))
    .map(([key]) => `the option \`${prefix}${key}\``);

export function ignoredOptions(options: object): string[] {
  const { compilerOptions, partialsDir, encoding } = options as Data;
  return [
    ...keysBeyond(/^utf-?8$/i.test(`${encoding}`) ? [...KNOWN, 'encoding'] : KNOWN, options, ''),
    ...keysBeyond(['strict'], compilerOptions, 'compilerOptions.'),
    ...[partialsDir].flat().flatMap((dir) => keysBeyond(['dir', 'namespace'], dir, 'partialsDir.')),
  ];
}

const holdsFunction = (value: unknown): boolean =>
  typeof value === 'object' && Object.values(value ?? {}).some((one) => typeof one === 'function');

export function ignoredInData({ helpers, partials, runtimeOptions }: Data): string[] {
  const ignored: string[] = [];
  if (holdsFunction(helpers)) ignored.push('`helpers` in the locals');
  if (holdsFunction(partials)) ignored.push('`partials` in the locals');
  if (runtimeOptions) ignored.push('`runtimeOptions` in the locals');
  return ignored;
}

export const ignoredWarning = (what: string): string =>
  `The \`engine\` of renderables/express ignores ${what}. For all that express-handlebars does, ` +
  "import it from 'renderables/express-handlebars'.";
