template: "{{eq 1}}"
data: {}
error:
  says: 2 arguments
