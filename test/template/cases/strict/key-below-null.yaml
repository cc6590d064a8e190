template: "{{n.a}}"
options:
  strict: true
data:
  n: null
error:
  code: MISSING_KEY
