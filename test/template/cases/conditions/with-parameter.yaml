template: "{{#with o.deep as |d|}}{{d.er}}{{er}}{{this.d}}{{/with}}"
like: handlebars
