import Handlebars from 'handlebars';
import { createEngine } from 'renderables';

/** Helpers that between them use all that Handlebars hands to a helper. */
export const helpers = {
  upper: (value) => String(value).toUpperCase(),
  join: (...args) => args.slice(0, -1).map(String).join('+'),
  pairs: (options) => Object.entries(options.hash).map(String).join(';'),
  bold: (value) => new Handlebars.SafeString(`<b>${Handlebars.escapeExpression(value)}</b>`),
  about: (options) => `${options.name}:${options.data.index}:${'fn' in options}`,
  pick: (holder, key, options) => holder && options.lookupProperty(holder, key),
  same(a, b, options) {
    return a === b ? options.fn(this) : options.inverse(this);
  },
  twice(options) {
    return options.fn(this) + options.fn(this);
  },
  let: (value, options) => options.fn(value, { blockParams: [value, 'second'] }),
  frame(value, options) {
    const data = Object.assign(Handlebars.createFrame(options.data), { extra: value });
    return options.fn(this, { data });
  },
  raw: (options) => options.fn(),
};

export const outcome = async (run) => {
  try {
    return { html: await run() };
  } catch (error) {
    return { error };
  }
};

/** What Handlebars and this package each make of a template. */
export async function both(source, data, { partials = {}, extra = {}, escaping } = {}) {
  const all = { ...helpers, ...extra };
  const reference = Handlebars.create();
  reference.registerHelper(all);
  reference.registerPartial(partials);
  const engine = createEngine({ helpers: all, escaping, templates: { main: source, ...partials } });
  const quiet = { allowProtoMethodsByDefault: false, allowProtoPropertiesByDefault: false };
  return {
    theirs: await outcome(() => reference.compile(source, { preventIndent: true })(data, quiet)),
    ours: await outcome(() => engine.renderTemplate('main', data)),
  };
}
