template: "{{> p}}"
partials:
  p: "{{> p}}"
data: {}
error:
  code: MAX_DEPTH
  says: p > p
