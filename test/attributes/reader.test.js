import fc from 'fast-check';
import { createEngine, RenderError } from 'renderables';
import { expect, test } from 'vitest';
import { shapeOf } from '../support/dom.js';
import { failure, fuzz } from '../support/index.js';

const data = { a: true, b: 'x', list: [1, 2], tag: 'i' };
const engineFor = (source) =>
  createEngine({
    templates: { 'main.htm': source, 'ui.htm': '<p g-define="c" id="c" g-define-slot="s"></p>' },
  });

async function expectOutputOrPlace(source) {
  try {
    expect(await engineFor(source).renderTemplate('main', data)).toBeTypeOf('string');
  } catch (error) {
    expect(error).toBeInstanceOf(RenderError);
    // The whole file is no template once it has a definition.
    if (error.code === 'TEMPLATE_NOT_FOUND' && error.reason.includes('"main"')) return;
    expect(error.cause ?? null, error.message).not.toBeInstanceOf(TypeError);
    expect(error.file, error.message).toMatch(/\.htm$/);
    expect(Math.min(error.line, error.column), error.message).toBeGreaterThan(0);
    expect(error.line).toBeLessThanOrEqual(source.split(/\r\n?|\n/).length);
  }
}

const one = (words) => fc.constantFrom(...words.split('|'));
const names = one(
  'if|ignore|with|outer-repeat|inner-repeat|inner-text|outer-text|inner-html|att-id|att-onclick|attif-id|class|href|trans|use|inner-use|use-slot|define-slot|override-att|as-template|define',
);
const values = one(
  '|true|[[ .a ]]|[[ .b ]]|[[ .list ]]|[[ .tag ]]|[[ . ]]|![[ .a ]]|c|s|id|inner|outer-only|main|{{b}}|{{#if a}}x{{/if}}|a[[ .b ]]<',
);
const attribute = fc.tuple(names, values).map(([name, value]) => ` g-${name}="${value}"`);
const scrap = one(
  '<|>|</|/>|"|\'|=| |\n|\r|<p|</p>|<script>|</script>|<svg>|<!--|-->|<![CDATA[|{{|}}|{{!--|\\|[[|]]|.a|&|\ufdd0|\0| g-| g-as-template',
);

test('any text gives output, or an error with its place', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.oneof(scrap, attribute), { maxLength: 24, size: 'max' }),
      (pieces) => expectOutputOrPlace(`<b g-if="true"></b>${pieces.join('')}`),
    ),
    fuzz(500),
  ));

const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      one('p|div|a|script|textarea|svg|TR'),
      fc.array(attribute, { maxLength: 3 }),
      fc.array(fc.oneof({ maxDepth: 3 }, one('x|{{b}}| '), tie('element')), { maxLength: 3 }),
    )
    .map(
      ([tag, attributes, content]) =>
        `<${tag} id=a${attributes.join('')}>${content.join('')}</${tag}>`,
    ),
}));

test('so do any directives together', () =>
  fc.assert(fc.asyncProperty(element, expectOutputOrPlace), fuzz(500)));

const inert = one(
  '<p a="g-if=false>">x</p>|<!-- <i g-if=false> -->|<!-->|<textarea><i g-if=false></textarea>|<script>"</p>"</script>|<br/>|<a b=c/ d>e</A >|<svg><![CDATA[</svg>]]><g/></svg>|a < b|<?x>|<i\n/b=\'"\'></i>',
);

test('it sees the tags that a browser does, and leaves the rest as it is', () =>
  fc.assert(
    fc.asyncProperty(fc.array(inert), fc.array(inert), async (before, inside) => {
      const source = `${before.join('')}<div g-if="false">${inside.join('')}</div><hr>`;
      const html = await engineFor(source).renderTemplate('main');
      expect(html).toBe(`${before.join('')}<hr>`);
      expect(shapeOf(html)).toEqual(shapeOf(source.replace(/<div.*<\/div>/s, '')));
    }),
    fuzz(100),
  ));

test('nesting past the limit is refused', async () => {
  const source = `${'<p g-if="true">'.repeat(20_000)}${'</p>'.repeat(20_000)}`;
  expect((await failure(engineFor(source).renderTemplate('main'))).message).toContain(
    'more than 64 deep',
  );
  const plain = `<b g-if="true">${'<i>'.repeat(20_000)}${'</i>'.repeat(20_000)}</b>`;
  expect(await engineFor(plain).renderTemplate('main')).toHaveLength(140_007);
});

test('repeats that each leave a tag in doubt do not multiply the work', async () => {
  const source = `${'<p g-inner-repeat="[[ .none ]]">'.repeat(50)}${'<</p>'.repeat(50)}`;
  expect(await engineFor(source).renderTemplate('main')).toBe('<p></p>');
});
