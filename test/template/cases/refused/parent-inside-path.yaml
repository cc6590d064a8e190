template: "{{o/../a}}"
like: handlebars
error:
  code: SYNTAX
  file: main
  line: 1
