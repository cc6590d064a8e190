import {
  createEngine,
  defineRenderable,
  type HelperOptions,
  type Renderable,
  RenderError,
} from 'renderables';

interface User {
  name: string;
}

const Card = (user: User) =>
  defineRenderable({
    name: 'Card',
    template: 'card',
    data: async ({ signal }) => ({ user, isLate: signal.aborted }),
    title: (data) => data.user.name,
    // @ts-expect-error the data's type is inferred, so a misspelt field is caught
    breadcrumbs: (data) => [{ text: data.usr.name }],
  });

const Plain = (user: User) => defineRenderable({ data: user, title: ({ name }) => name });

class Page implements Renderable<User> {
  template = 'page';
  data() {
    return { name: 'Ann' };
  }
  children(user: User) {
    return [Card(user), Plain(user), user.name === '' && Card(user), null];
  }
}

const engine = createEngine({
  views: ['views', { dir: 'kit', prefix: 'kit' }],
  logger: console,
  helpers: {
    upper: (text: string) => text.toUpperCase(),
    show: (value) => String(value),
    twice(this: User, options: HelperOptions) {
      return options.fn(this).repeat(2);
    },
  },
});

export const html: string = await engine.render(new Page(), { nonce: 'n' });
export const lineOf = (error: unknown) => (error instanceof RenderError ? error.line : 0);
// @ts-expect-error no such way to aggregate
export const wrong: Renderable = { aggregate: 'list' };
