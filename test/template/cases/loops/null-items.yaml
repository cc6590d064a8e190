template: "{{#each nulls}}[{{this}}{{#if this}}{{else}}{{this}}{{../n}}{{/if}}]{{/each}}"
like: handlebars
