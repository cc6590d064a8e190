template: "{{s}} {{{s}}} {{&s}} {{n}} {{f}} {{t}} {{nil}} {{missing}} {{list}} {{o}} {{date}} {{empty}}"
like: handlebars
