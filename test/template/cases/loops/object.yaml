template: "{{#each o}}{{@key}}={{this}}{{@index}}{{@last}};{{/each}}{{#each s}}a{{else}}b{{/each}}"
like: handlebars
