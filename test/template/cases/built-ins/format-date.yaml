template: '{{formatDate now}}|{{formatDate now timeStyle="short"}}|{{formatDate "2026-03-01"}}'
data:
  now: 2026-03-01T23:30:00Z
locals:
  locale: en-GB
  timeZone: Asia/Tokyo
  now: 2026-03-01T23:30:00Z
html: 2 Mar 2026|08:30|1 Mar 2026
