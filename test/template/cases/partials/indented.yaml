template: |-
  a
    {{> lines}}
  b
    {{~> lines}}
partials:
  lines: |
    one
    two
like: handlebars
