template: "{{formatRelative earlier}}|{{formatRelative now}}"
data:
  now: 2026-03-01T23:30:00Z
  earlier: 1772400500000
locals:
  locale: en-GB
  timeZone: Asia/Tokyo
  now: 2026-03-01T23:30:00Z
html: 2 hours ago|now
