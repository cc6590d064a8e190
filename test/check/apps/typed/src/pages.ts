import { defineRenderable, type Renderable } from 'renderables';
import { DataTable, Field, type FormState, Heading } from 'renderables/admin';
import { engine } from './engine.js';
import { decorated, Widget } from './library.js';
import type { Comment, Order, Payment, User } from './model.js';

interface Everything {
  user: User;
  users: readonly User[];
  byId: Map<number, User>;
  byName: Record<string, User>;
  tags: Set<string>;
  pair: [User, Order];
  order: Order;
  payment: Payment;
  comments: Comment[];
  anything: unknown;
}

export const Paths = (load: () => Promise<Everything>) =>
  defineRenderable({ template: 'paths', data: load });
export const Calls = (data: Everything): Renderable => ({ template: 'calls', data });
export const Attributes = (data: Everything): Renderable => ({ template: 'attributes', data });

const Item = (user: User): Renderable => ({ template: 'item', data: { user } });
const named = (name: string, node: Renderable): Renderable => ({ ...node, name });

export function Parent(user: User, form: FormState, isAdmin: boolean): Renderable {
  const children = [
    Heading({ title: 'Hi' }),
    Field(form, { name: 'email' }),
    named('Own', Item(user)),
    { name: 'List', aggregate: 'array' as const, children: [user].map(Item) },
    { ...Item(user), name: 'Now', immediate: true },
    { ...Item(user), name: 'Safe', fallback: Item(user) },
  ];
  if (isAdmin) children.push(named('Tools', Item(user)));
  return { template: 'parent', data: { intro: 'Hello' }, children };
}

export const Opaque = (user: User): Renderable => ({
  template: 'opaque',
  data: { user, intro: '' },
  children: [Widget()],
});
export const Wrapped = () => decorated({ template: 'wrapped', data: { own: 1 } });

const page = (template: string, data: object): Renderable => ({ template, data });
export const One = () => page('one', { one: 1 });
export const Two = () => page('two', { two: 2 });
export const Either = (a: boolean) =>
  a ? page('either', { left: 1 }) : page('either', { right: 2 });
export const Unknown = (text: string) => [
  page('unknown', { known: 1 }),
  page('unknown', JSON.parse(text)),
];
export const Shape = (kind: string): Renderable => ({
  template: `shapes/${kind}`,
  data: { size: 1 },
});
export const Declared = (text: string) => page('declared', JSON.parse(text));
export const Absent = (): Renderable => ({ template: 'profil' }); // fault: no template "profil". Did you mean "profile"?

export function Later(user: User): Renderable {
  const data: Record<string, unknown> = { early: 1 };
  data.late = user;
  const node: Renderable = { template: 'later', data };
  node.children = [named('Added', Item(user))];
  return node;
}

export const Tree = (comment: Comment): Renderable => ({
  template: 'tree',
  data: { text: comment.text },
  aggregate: 'array',
  children: comment.replies.map(Tree),
});
export const ping = (depth: number): Renderable =>
  depth > 0 ? pong(depth - 1) : page('ping', { depth });
export const pong = (depth: number): Renderable => ({
  ...ping(depth),
  children: [named('Inner', pong(depth))],
});

abstract class Screen implements Renderable {
  constructor(
    readonly template: string,
    protected user: User,
  ) {}
  data(): object {
    return { user: this.user };
  }
}

export class Profile extends Screen {
  constructor(user: User) {
    super('profile', user);
  }
  override data(): object {
    return { ...super.data(), visits: 3 };
  }
  get children(): Renderable[] {
    return [named('Card', Item(this.user))];
  }
}

export const home = () => engine.render({ template: 'one', data: { one: 1, banner: 'Sale' } });
export const mail = (user: User) => engine.renderTemplate('mail', { user });

export const Users = (rows: User[]) =>
  DataTable({
    id: 'users',
    label: 'Users',
    url: '/',
    rows,
    columns: [
      'name',
      'emial', // fault: no key "emial" for this column. Did you mean "email"?
      { key: 'city', value: (user) => user.address?.city },
      { key: 'joind' }, // fault: Did you mean "joined"?
    ],
    filters: [
      { key: 'city', label: 'City', options: [] },
      { key: 'id', label: 'Id', type: 'number' },
      { key: 'ctiy', label: 'City', options: [] }, // fault: for this filter. Did you mean "city"?
    ],
    sort: '-nmae', // fault: no column "nmae" to sort by
    bulk: { key: 'di', actions: [] }, // fault: no key "di"
  });

export const Paged = (rows: User[]) =>
  DataTable({
    id: 'paged',
    label: 'Users',
    url: '/',
    rows: async () => ({ rows, total: 1 }),
    columns: ['nmae'], // fault: Did you mean "name"?
    filters: [{ key: 'anything', label: 'Any', options: [] }],
  });
