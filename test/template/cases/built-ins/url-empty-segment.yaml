template: '{{url "/u" missing "edit"}}'
data: {}
error:
  says: segment 1 is empty
