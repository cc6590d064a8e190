template: "{{> @partial-block}}"
like: handlebars
error:
  code: TEMPLATE_NOT_FOUND
  file: main
  line: 1
