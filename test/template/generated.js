// Random templates, and values for them.
import fc from 'fast-check';

const key = fc.constantFrom('a', 'b', 'c');
const leaf = fc.constantFrom('', 'x', '<i>&"', 0, 1, 2.5, true, false, null, undefined);
export const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    leaf,
    fc.array(tie('value'), { maxLength: 3 }),
    fc.record(
      { a: tie('value'), b: tie('value'), c: tie('value') },
      { requiredKeys: [], noNullPrototype: true },
    ),
  ),
}));

const text = (strings, ...parts) =>
  fc.tuple(...parts).map((values) => String.raw({ raw: strings }, ...values));

const path = fc.oneof(
  key,
  key,
  text`${key}.${key}`,
  text`${fc.constantFrom('../', '../../', 'this.', '@root.', 'p.')}${key}`,
  fc.constantFrom(
    'this',
    '..',
    'p',
    'q',
    '@index',
    '@key',
    '@first',
    '@last',
    '@../index',
    '@extra',
    'a.length',
  ),
);

export function templates(partialNames) {
  const tilde = fc.constantFrom('', '', '', '~');
  return fc.letrec((tie) => {
    const argument = fc.oneof(
      path,
      path,
      fc.constantFrom('1', '"s"', 'null'),
      text`(join ${path} 1)`,
      text`(lookup ${path} "a")`,
    );
    const body = tie('body');
    const block = (name, args) =>
      fc.oneof(
        text`{{${tilde}#${name} ${args}}}${body}{{/${name}${tilde}}}`,
        text`{{#${name} ${args}${tilde}}}${body}{{${tilde}else}}${body}{{/${name}}}`,
      );
    const named = (name, args) => block(fc.constant(name), args);
    const partial = fc.constantFrom(...partialNames);
    const context = fc.oneof(
      fc.constant(''),
      path,
      text`${key}=${argument}`,
      text`${path} ${key}=${argument}`,
    );
    return {
      body: fc.array(tie('statement'), { maxLength: 4 }).map((parts) => parts.join('')),
      statement: fc.oneof(
        { maxDepth: 3 },
        fc.oneof(
          fc.constantFrom('t', ' ', '\n', '\n  ', '<p>', '</p>', '{{! c }}', '{{about}}'),
          text`{{${tilde}${path}${tilde}}}`,
          text`{{${path}}}`,
          // Handlebars adds up raw numbers that touch, so these are kept apart.
          text`({{{${path}}}})`,
          text`{{${fc.constantFrom('upper', 'bold', 'join')} ${argument}}}`,
          text`{{pairs a=${argument} b=${argument}}}`,
          text`{{> ${partial} ${context}}}`,
        ),
        named('if', argument),
        named('unless', argument),
        named('with', fc.oneof(argument, text`${path} as |p|`)),
        named('each', fc.oneof(path, text`${path} as |p q|`)),
        named('same', text`${argument} ${argument}`),
        named('let', text`${argument} as |p q|`),
        named('frame', argument),
        named('twice', fc.constant('')),
        key.chain((name) => named(name, fc.constant(''))),
        text`{{#> around ${context}}}${body}{{/around}}`,
        text`{{#> absent ${context}}}${body}{{/absent}}`,
      ),
    };
  }).body;
}
