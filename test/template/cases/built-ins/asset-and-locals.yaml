template: '{{asset "logo.png"}} {{@locals.locale}}'
data: {}
locals:
  locale: en-GB
  timeZone: Asia/Tokyo
  now: 2026-03-01T23:30:00Z
html: logo.png en-GB
