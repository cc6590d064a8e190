/**
 * @typedef {object} Post
 * @property {string} title
 * @property {string} [summary]
 * @property {Author} author
 */

class Author {
  /** @param {string} name */
  constructor(name) {
    this.name = name;
  }
  get initial() {
    return this.name[0];
  }
}

class Row {
  constructor(fields) {
    Object.assign(this, fields);
    this.isRow = true;
  }
}

/** @returns {Promise<Post[]>} */
const allPosts = async () => JSON.parse('[]');

module.exports = { allPosts, Author, Row };
