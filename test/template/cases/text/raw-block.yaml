template: "{{{{raw}}}} {{s}} {{#if}} {{{{/raw}}}}"
like: handlebars
