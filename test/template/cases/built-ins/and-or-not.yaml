template: '{{or missing none "x"}} {{and 1 "y"}} {{and 0 1}} {{not none}} {{#if (or 0 none)}}a{{/if}}'
data:
  none: []
html: "x y 0 true "
