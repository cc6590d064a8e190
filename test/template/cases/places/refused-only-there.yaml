template: |-
  {{> p}}
  <!{{> p}}>
partials:
  p: "{{v}}"
data:
  v: x
error:
  code: UNKNOWN_PLACE
  file: p
  line: 1
  column: 1
