template: |-
  first
   {{#each rwos}}{{/each}}
options:
  strict: true
data:
  rows: []
error:
  code: MISSING_KEY
  file: main
  line: 2
  column: 2
  says: Did you mean "rows"?
