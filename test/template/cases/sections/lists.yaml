template: "{{#people as |p|}}{{p.name}}{{@index}}{{../n}}{{/people}}{{#o.deep}}{{er}}{{/o.deep}}"
like: handlebars
