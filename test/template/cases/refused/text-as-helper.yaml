template: "{{s 1}}"
like: handlebars
error:
  code: HELPER_NOT_FOUND
  file: main
  line: 1
