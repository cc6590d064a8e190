const express = require('express');
const { engine } = require('renderables/express-handlebars');
const helpers = require('./helpers.js');
const posts = require('./routes/posts.js');

const app = express();
app.engine('handlebars', engine({ helpers }));
app.locals.site = { title: 'Blog' };
app.use((request, response, next) => {
  response.locals.path = request.path;
  Object.assign(response.locals, { year: 2026 });
  next();
});

app.get('/', posts.index);
app.get('/posts/:id', posts.show);
app.get('/about', (_, response) =>
  response.render('about.handlebars', { layout: 'plain', motto: '' }),
);
app.get('/search', (request, response) =>
  response.status(200).render('search', { ...JSON.parse(request.body), hits: 0 }),
);
