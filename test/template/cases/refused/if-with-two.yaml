template: "{{#if a b}}a{{/if}}"
like: handlebars
error:
  code: SYNTAX
  file: main
  line: 1
