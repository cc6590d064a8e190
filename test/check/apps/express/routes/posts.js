const { allPosts, Row } = require('../store.js');

function send(res, view, data) {
  res.render(`posts/${view}`, { heading: 'Posts', ...data });
}

function addPaging(data) {
  data.paging = { next: 2 };
}

exports.index = async (_, res) => {
  const data = { posts: await allPosts() };
  addPaging(data);
  for (const post of data.posts) post.url = '/';
  send(res, 'index', data);
};

exports.show = async (req, res) => {
  const [post] = await allPosts();
  const links = [];
  links.push({ href: '/' });
  send(res, 'show', { post, links, row: new Row(req.body) });
};
