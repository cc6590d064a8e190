template: "{{if t}}"
like: handlebars
error:
  code: SYNTAX
  file: main
  line: 1
