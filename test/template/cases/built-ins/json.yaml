template: "{{json o}} {{{json o indent=1}}} {{json missing}}"
data:
  o:
    a: 1
html: |-
  {&quot;a&quot;:1} {
   "a": 1
  } null
