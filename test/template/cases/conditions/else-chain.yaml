template: "{{#if n}}a{{else if empty}}b{{else if list}}c{{else}}d{{/if}}"
like: handlebars
