template: "{{#let o as |x y|}}{{x.a}}{{y}}{{../n}}{{/let}}"
like: handlebars
