/** The data of each case that gives none of its own. */
export const sample = {
  s: 'a <b> & "c" \'d\' `e` =',
  n: 0,
  f: false,
  t: true,
  nil: null,
  empty: [],
  list: ['x', 'y', 'z'],
  holes: Object.assign(new Array(3), { 1: 'mid' }),
  nulls: [null, undefined, 0, ''],
  people: [
    { name: 'Ann', pets: ['cat', 'dog'] },
    { name: 'Bo', pets: [] },
  ],
  o: { a: 1, 'b c': 2, deep: { er: 'est' } },
  'a b': 'spaced',
  1: 'one',
  date: new Date(0),
  which: 'p',
  holder: { unset: undefined },
  constructor: 'Ferrari',
  fn() {
    return this.s;
  },
  call: (...args) => args.length,
  lambdas: { get: () => 'got', list: () => [1, 2] },
  wrap: (options) => `(${options.fn('in')})`,
  iterable: { [Symbol.iterator]: () => ['i', 'j'].values() },
};
