import express from 'express';
import Handlebars from 'handlebars';
import exphbs, { create, ExpressHandlebars, engine } from 'renderables/express-handlebars';

const app = express();
app.engine('handlebars', engine());
app.engine('old', exphbs({ defaultLayout: false }));

const hbs: ExpressHandlebars = create({
  handlebars: Handlebars,
  extname: '.hbs',
  encoding: 'latin1',
  layoutsDir: 'layouts',
  partialsDir: [{ dir: 'a', namespace: 'a', templates: {}, rename: (path) => path }],
  defaultLayout: 'site',
  helpers: { twice: (n: number) => n * 2 },
  compilerOptions: { preventIndent: true },
  runtimeOptions: { allowProtoMethodsByDefault: true },
});
app.engine(hbs.extname, hbs.engine);

export const page: string = await hbs.render('a.hbs', { a: 1 }, { cache: true, data: { b: 2 } });
export const view: string = await hbs.renderView('a.hbs', { a: 1, layout: 'site' });
hbs.renderView('a.hbs', {}, (error, html) => error?.message ?? html?.length);
export const template = (await hbs.getTemplate('a.hbs')) as Handlebars.TemplateDelegate;
export const names = Object.keys(await hbs.getPartials({ precompiled: true }));
export const files = Object.keys(await hbs.getTemplates('views', { encoding: 'utf8' }));
hbs.resetCache((path) => path in hbs.compiled || path in hbs.precompiled);

export class Trimmed extends ExpressHandlebars {
  protected override _compileTemplate(
    text: string,
    options: RuntimeOptions,
  ): HandlebarsTemplateDelegate {
    return super._compileTemplate(text.replace(/ +/g, ' '), options);
  }
}

// @ts-expect-error an extension is text
engine({ extname: 1 });
