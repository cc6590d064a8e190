template: "{{#if opt.a.b}}a{{else}}b{{/if}}{{#unless x}}c{{/unless}}{{nil}}{{@nonce}}{{#with holder}}{{unset}}{{/with}}"
options:
  strict: true
html: bc
