template: "{{{a}}}{{{b}}}"
data:
  a: 1
  b: 2
html: "12"
