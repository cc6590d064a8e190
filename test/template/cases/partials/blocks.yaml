template: "{{#> frame}}{{n}}{{/frame}}{{#> absent o}}{{a}}{{../n}}{{/absent}}{{#> outer}}in{{/outer}}"
partials:
  frame: ({{> @partial-block}})
  outer: "{{#> frame}}outer {{> @partial-block}}{{/frame}}"
like: handlebars
