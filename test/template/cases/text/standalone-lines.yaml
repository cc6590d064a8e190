template: |-
  a
    {{#if t}}
    b
    {{else}}
    c
    {{/if}}
    {{! gone }}
  d
like: handlebars
