/**
 * What is wrong with a release's run: failures that are not set aside, and entries that are stale.
 * `corrected` are the results after the entries' corrections. A partial run leaves tests out,
 * and so does every run for the files in `unchanged`.
 */
export function faultsIn({ ignoredTests, setAside }, { tests, corrected, isPartial, unchanged }) {
  const find = (results, name) => results.find((test) => test.name === name);
  const listed = [...ignoredTests, ...setAside.flatMap((entry) => entry.tests)];
  const faults = tests
    .filter(({ name, state }) => !['passed', 'skipped'].includes(state) && !listed.includes(name))
    .map(({ name, detail }) => `Fails: ${name}\n${detail}`);

  for (const name of listed) {
    const isLeftOut = isPartial || unchanged.includes(name.split(' > ')[0]);
    if (!isLeftOut && !find(tests, name)) faults.push(`Listed, but matches no test: ${name}`);
  }
  for (const { tests: names, corrections = [] } of setAside) {
    if (corrections.length === 0) {
      faults.push(...names.map((name) => `Set aside without corrections: ${name}`));
      continue;
    }
    for (const name of names.filter((each) => find(tests, each))) {
      const again = find(corrected, name);
      if (find(tests, name).state !== 'failed')
        faults.push(`Set aside, but does not fail: ${name}`);
      else if (again?.state !== 'passed')
        faults.push(`Fails with its corrections too: ${name}\n${again?.detail ?? ''}`);
    }
  }
  return faults;
}
