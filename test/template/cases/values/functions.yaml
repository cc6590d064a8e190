template: "{{fn}} {{call}} {{call 1 2}} {{lambdas.get}} {{this.fn}} {{lambdas.get 1}} {{fn.prototype.x}}"
like: handlebars
