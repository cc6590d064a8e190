template: "{{formatDat now}}"
data:
  now: 2026-03-01T23:30:00Z
error:
  says: Did you mean "formatDate"?
