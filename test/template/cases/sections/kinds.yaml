template: "{{#t}}{{n}}{{/t}}{{#f}}a{{else}}b{{/f}}{{^empty}}c{{/empty}}{{#o}}{{a}}{{/o}}{{#n}}z{{/n}}"
like: handlebars
