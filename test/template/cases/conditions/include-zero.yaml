template: "{{#if n includeZero=true}}zero{{/if}}{{#unless f}}u{{else}}v{{/unless}}{{#if fn}}f{{/if}}"
like: handlebars
