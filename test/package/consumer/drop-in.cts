import express = require('express');
import exphbs = require('renderables/express-handlebars');

express().engine('hbs', exphbs.engine({ escaping: 'contextual', urlSchemes: ['geo'] }));
