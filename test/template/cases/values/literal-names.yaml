template: '{{this.n}} {{./n}} {{[a b]}} {{"a b"}} {{1}} {{true}} {{null}} {{@root.n}} {{@missing.x}}'
like: handlebars
