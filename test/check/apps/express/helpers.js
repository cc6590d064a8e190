module.exports = {
  /**
   * @param {string} text
   * @param {number} length
   */
  cut: (text, length) => text.slice(0, length),
  same(a, b, options) {
    return a === b ? options.fn(this) : options.inverse(this);
  },
  assign(name, value, options) {
    options.data.root[name] = value;
  },
};
