template: "{{#each list}}{{#frame this}}{{@extra}}{{@index}}{{#each ../people}}{{@extra}}{{@../index}}{{/each}}{{/frame}}{{/each}}"
like: handlebars
