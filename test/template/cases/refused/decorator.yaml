template: "{{* decorate}}"
like: handlebars
error:
  code: SYNTAX
  file: main
  line: 1
