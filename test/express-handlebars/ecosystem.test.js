import 'reflect-metadata';
import { allowInsecurePrototypeAccess } from '@handlebars/allow-prototype-access';
import { Controller, Get, Module, Render } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import Handlebars from 'handlebars';
import allHelpers from 'handlebars-helpers';
import layouts from 'handlebars-layouts';
import hbs from 'hbs';
import mongoose from 'mongoose';
import { engine } from 'renderables/express-handlebars';
import { describe, expect, onTestFinished, test } from 'vitest';
import { folder } from '../support/index.js';
import { listen } from '../support/servers.js';
import { EXPRESSES, quietHandlebars, same, serve } from './both.js';

describe.each(EXPRESSES)('under %s', (_, express) => {
  const page = (files, configure, data) =>
    same(files, async (exphbs, at) => {
      const handlebars = quietHandlebars();
      const config = { defaultLayout: false, handlebars, ...configure(handlebars) };
      return (await serve(express(), exphbs.engine(config), at()))('home', data());
    });

  test('handlebars-helpers', async () => {
    const home = [
      '{{#compare n "<" 5}}few{{else}}many{{/compare}} {{#is n 3}}three{{/is}} {{#if (eq n 3)}}={{/if}}',
      '{{#forEach people}}{{index}}/{{total}} {{name}}{{#unless isLast}}, {{/unless}}{{/forEach}}',
      '{{#eachIndex words}}{{index}}{{item}}{{/eachIndex}} {{#forIn o}}{{@key}}={{this}}{{/forIn}}',
      '{{#withSort words reverse=true}}{{this}}{{/withSort}} {{#withHash a=1}}{{a}}{{/withHash}}',
      '{{uppercase (first words)}} {{join (pluck people "name") "+"}} {{add n 1}} {{get "o.k" this}}',
      '{{{JSONstringify o}}} {{#each words}}{{#if @first}}^{{/if}}{{default nope this}}{{/each}}',
    ].join('\n');
    const data = () => ({
      n: 3,
      words: ['a', 'b'],
      people: [{ name: 'A&' }, { name: 'B' }],
      o: { k: 'v' },
    });
    const configure = (handlebars) => ({ helpers: allHelpers({ handlebars }) });
    expect(await page({ 'home.handlebars': home }, configure, data)).toBe(
      'few three =\n1/2 A&amp;, 2/2 B\n0a1b k=v\nba 1\nB A&amp;+B 4 v\n{"k":"v"} ^ba',
    );
  });

  test('handlebars-layouts', async () => {
    const files = {
      'home.handlebars':
        '{{#extend "frame" kind="k"}}\n{{#content "head" mode="append"}}+{{a}}{{/content}}\n' +
        '{{#content "main"}}{{> item}}{{#embed "box"}}{{#content "in"}}{{a}}{{/content}}{{/embed}}{{/content}}\n{{/extend}}',
      'partials/item.handlebars': 'item',
    };
    const configure = (handlebars) => {
      handlebars.registerHelper(layouts(handlebars));
      handlebars.registerPartial({
        frame:
          '{{kind}} {{#block "head"}}head{{/block}} {{#if (content "main")}}{{{block "main"}}}{{/if}}',
        box: '[{{#block "in"}}{{/block}}]',
      });
    };
    expect(await page(files, configure, () => ({ a: '<' }))).toBe('k head+&lt; item[&lt;]');
  });

  const schema = new mongoose.Schema({
    name: String,
    tags: [String],
    pets: [{ name: String }],
    by: Map,
  });
  schema.virtual('loud').get(function () {
    return this.name.toUpperCase();
  });
  schema.method('greet', function () {
    return `Hi ${this.name}`;
  });
  const User = new mongoose.Mongoose().model('User', schema);
  const all = { allowProtoPropertiesByDefault: true, allowProtoMethodsByDefault: true };
  const id = 'a'.repeat(24);
  const whole = `${id} Ann ANN Hi Ann xy Rex 1|`;

  const wrapped = () => ({ handlebars: allowInsecurePrototypeAccess(Handlebars) });

  test.each([
    ['hidden by default', () => {}, '      |'],
    ['with runtimeOptions', () => ({ runtimeOptions: all }), whole],
    ['with allow-prototype-access', wrapped, whole],
    ['by context', () => ({ ...wrapped(), escaping: 'contextual' }), whole],
  ])('Mongoose documents, %s', async (_, configure, expected) => {
    const files = {
      'home.handlebars': '.{{#each users}}{{> user}}|{{> user extra=1}}{{/each}}.',
      'partials/user.handlebars':
        '{{#unless extra}}{{_id}} {{name}} {{loud}} {{greet}} {{#each tags}}{{.}}{{/each}} ' +
        '{{#each pets}}{{name}}{{/each}} {{by.size}}{{else}}{{name}}{{/unless}}',
    };
    const user = { _id: id, name: 'Ann', tags: ['x', 'y'], pets: [{ name: 'Rex' }], by: { a: 1 } };
    expect(await page(files, configure, () => ({ users: [new User(user)] }))).toBe(`.${expected}.`);
  });

  test.each([
    [undefined, '<title>Ann</title>'],
    [{ layout: 'layouts/other' }, '<other>'],
    [{ layout: false }, '<h1>'],
  ])(
    "the manual's recipe gives the pages of hbs, with view options %j",
    async (viewOptions, start) => {
      const views = folder({
        'layout.hbs': '<title>{{user.name}}</title>\n<body>\n  {{{body}}}\n</body>\n',
        'layouts/other.hbs': '<other>{{{body}}}</other>\n',
        'index.hbs':
          '<h1>{{shout user.name}}</h1>\n{{> nav}}\n<p>{{#with user}}{{greet}}{{/with}}</p>\n',
        'partials/nav.hbs': '<nav></nav>\n',
      });
      const instance = hbs.create();
      instance.registerHelper('shout', (text) => `${text}!`);
      await new Promise((resolve) => instance.registerPartials(`${views}/partials`, resolve));
      const recipe = engine({
        extname: 'hbs',
        layoutsDir: views,
        partialsDir: [],
        defaultLayout: viewOptions?.layout ?? 'layout',
        handlebars: instance.handlebars,
        runtimeOptions: all,
      });
      const pages = [];
      for (const one of [instance.__express, recipe]) {
        const render = await serve(express().set('view options', viewOptions), one, views, 'hbs');
        const user = new User({ name: 'Ann' });
        const both = [
          await render('index', { user }),
          await render('index', { user, layout: 'layouts/other' }),
        ];
        pages.push(both.map((html) => html.replace(/\n+(?=<\/)|\n$/g, '')));
      }
      expect(pages[1]).toEqual(pages[0]);
      expect(pages[0][0].startsWith(start)).toBe(true);
      expect(pages[0][0]).toContain('<h1>Ann!</h1>\n<nav></nav>\n<p>Hi Ann</p>');
    },
  );
});

test('NestJS', async () => {
  const files = {
    'layouts/main.hbs': '<main>{{{body}}}</main>',
    'index.hbs': '{{safe message}}{{message}}',
  };
  const html = await same(files, async (exphbs, at) => {
    class Home {
      index() {
        return { message: '<br>' };
      }
    }
    Reflect.decorate(
      [Get(), Render('index')],
      Home.prototype,
      'index',
      Object.getOwnPropertyDescriptor(Home.prototype, 'index'),
    );
    Controller()(Home);
    class App {}
    Module({ controllers: [Home] })(App);

    const app = await NestFactory.create(App, { logger: false });
    onTestFinished(() => app.close());
    const helpers = { safe: (text) => new Handlebars.SafeString(text) };
    app.engine('hbs', exphbs.engine({ extname: 'hbs', helpers }));
    await app.setBaseViewsDir(at()).setViewEngine('hbs').init();
    return (await fetch(await listen(app.getHttpAdapter().getInstance()))).text();
  });
  expect(html).toBe('<main><br>&lt;br&gt;</main>');
});
