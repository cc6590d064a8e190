template: '{{formatDate "2026-02-31"}}'
data: {}
error:
  says: ISO 8601
