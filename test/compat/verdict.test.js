import { expect, test } from 'vitest';
import { obstacleTo } from './stage.js';
import { faultsIn } from './verdict.js';

const resultsOf = (states = {}) =>
  Object.entries(states).map(([name, state]) => ({ name, state, detail: '' }));

const aside = { setAside: [{ tests: ['a'], corrections: [{}] }] };

test.each([
  [{}, { a: 'passed', b: 'skipped' }, {}, []],
  [{}, { a: 'pending' }, {}, ['Fails: a']],
  [aside, { a: 'failed', 'a b': 'failed' }, { a: 'passed' }, ['Fails: a b']],
  [aside, { a: 'passed' }, {}, ['Set aside, but does not fail: a']],
  [aside, { b: 'passed' }, {}, ['Listed, but matches no test: a']],
  [{ ignoredTests: ['a', 'b'] }, { a: 'failed' }, {}, ['Listed, but matches no test: b']],
  [{ ignoredTests: ['same.test.js > a'] }, { b: 'passed' }, {}, []],
  [{ setAside: [{ tests: ['a'] }] }, { a: 'failed' }, {}, ['Set aside without corrections: a']],
  [
    { setAside: [{ tests: ['a'], corrections: [] }] },
    { a: 'failed' },
    { a: 'passed' },
    ['Set aside without corrections: a'],
  ],
  [aside, { a: 'failed' }, { a: 'passed' }, []],
  [aside, { a: 'failed' }, { a: 'skipped' }, ['Fails with its corrections too: a']],
  [aside, { a: 'failed' }, { a: 'failed' }, ['Fails with its corrections too: a']],
])('the lists %j, with results %j and then %j, give %j', (lists, first, second, expected) => {
  const faults = faultsIn(
    { ignoredTests: [], setAside: [], ...lists },
    { tests: resultsOf(first), corrected: resultsOf(second), unchanged: ['same.test.js'] },
  );
  expect(faults.map((fault) => fault.trim())).toEqual(expected);
});

test('a commit that is not in the clone is named, with the cure', () => {
  expect(obstacleTo('0123456789')).toMatch(/0123456789.*git fetch --unshallow/);
});
