template: '{{formatDate "01/02/2026"}}'
data: {}
error:
  says: ISO 8601
