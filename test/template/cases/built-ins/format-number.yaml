template: '{{formatNumber n}} {{formatNumber n locale="de"}} {{formatNumber 0.5 style="percent"}}'
data:
  n: 1234.5
locals:
  locale: en-GB
  timeZone: Asia/Tokyo
  now: 2026-03-01T23:30:00Z
html: 1,234.5 1.234,5 50%
