template: "{{#each people as |p i|}}{{#each pets as |pet j|}}{{p.name}}{{i}}{{pet}}{{j}}{{@../index}}{{../name}}{{../../n}}{{else}}{{name}}{{/each}}{{/each}}"
like: handlebars
