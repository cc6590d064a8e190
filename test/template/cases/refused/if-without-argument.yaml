template: "{{#if}}a{{/if}}"
like: handlebars
error:
  code: SYNTAX
  file: main
  line: 1
