import { expect, test } from 'vitest';
import { obstacleTo } from './stage.js';
import { faultsIn } from './verdict.js';

const resultsOf = (states = {}) =>
  Object.entries(states).map(([name, state]) => ({ name, state, detail: '' }));

const aside = { setAside: [{ tests: ['a'] }] };
const corrected = { setAside: [{ tests: ['a'], corrections: [{}] }] };

test.each([
  [{}, { a: 'passed', b: 'skipped' }, {}, []],
  [{}, { a: 'pending' }, {}, ['Fails: a']],
  [aside, { a: 'failed', 'a b': 'failed' }, {}, ['Fails: a b']],
  [aside, { a: 'passed' }, {}, ['Set aside, but does not fail: a']],
  [aside, { b: 'passed' }, {}, ['Listed, but matches no test: a']],
  [{ ignoredTests: ['a', 'b'] }, { a: 'failed' }, {}, ['Listed, but matches no test: b']],
  [corrected, { a: 'failed' }, { a: 'passed' }, []],
  [corrected, { a: 'failed' }, { a: 'failed' }, ['Fails with its corrections too: a']],
])('the lists %j, with results %j and then %j, give %j', (lists, first, second, expected) => {
  const faults = faultsIn(
    { ignoredTests: [], setAside: [], ...lists },
    { tests: resultsOf(first), corrected: resultsOf(second) },
  );
  expect(faults.map((fault) => fault.trim())).toEqual(expected);
});

test('a commit that is not in the clone is named, with the cure', () => {
  expect(obstacleTo('0123456789')).toMatch(/0123456789.*git fetch --unshallow/);
});
