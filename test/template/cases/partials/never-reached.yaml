template: "{{#if f}}{{> absent}}{{nope 1}}{{/if}}"
like: handlebars
