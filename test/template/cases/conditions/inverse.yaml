template: "{{^if t}}a{{else}}b{{/if}}{{#if f}}a{{^}}b{{/if}}{{#if f}}{{else each list}}{{.}}{{/if}}"
like: handlebars
