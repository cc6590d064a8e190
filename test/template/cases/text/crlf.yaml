template: "a\r\n{{#if t}}\r\nb\r\n{{/if}}\r\n"
like: handlebars
