import { createEngine, type HelperOptions, type Renderable } from 'renderables';
import { withAdmin } from 'renderables/admin';
import type { User } from './model.js';

const helpers = {
  money: (amount: number, currency: 'EUR' | 'USD') => `${amount} ${currency}`,
  initials: (user: { name: string }) => user.name[0],
  first: <Item>(items: Item[]) => items[0],
  loud(this: unknown, options: HelperOptions) {
    return options.fn(this).toUpperCase();
  },
  twice: (options: HelperOptions) => [1, 2].map((turn) => options.fn({ turn })).join(''),
};

const Avatar = (args: { user: User; size?: number }): Renderable => ({
  template: 'avatar',
  data: args,
});

export const engine = createEngine(
  withAdmin({
    views: 'views',
    layout: 'layout',
    helpers,
    components: { Avatar },
    locals: { site: 'Shop' },
  }),
);
