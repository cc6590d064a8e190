template: "{{#each}}a{{/each}}"
like: handlebars
error:
  code: SYNTAX
  file: main
  line: 1
