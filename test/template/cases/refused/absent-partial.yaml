template: "{{> absent}}"
like: handlebars
error:
  code: TEMPLATE_NOT_FOUND
  file: main
  line: 1
