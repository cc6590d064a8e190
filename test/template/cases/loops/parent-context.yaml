template: "{{#each list}}{{#each ../list}}{{../this}}{{/each}}{{/each}}"
like: handlebars
