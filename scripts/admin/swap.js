// Links and search forms with data-swap load only that fragment; one with data-refresh reloads itself.
(() => {
  const TYPING_PAUSE_MS = 250;
  let shown = location.search;
  let pending = 0;
  let wanted;

  /** The newest URL, even one that is still loading, with some parameters changed. */
  function changed(entries) {
    const url = new URL(pending > 0 ? wanted : location.href);
    for (const [name, value] of entries) {
      // The server reads the first of a repeated parameter. The others may be the app's.
      if (!value) url.searchParams.delete(name);
      else if (value !== url.searchParams.get(name)) url.searchParams.set(name, value);
    }
    return url;
  }

  async function go(url, id, method = 'pushState') {
    pending++;
    wanted = url;
    document.getElementById(id).setAttribute('aria-busy', 'true');
    try {
      if (!(await renderables.load(url, id))) return;
      history[method](null, '', wanted);
      shown = location.search;
      return true;
    } catch {
      // The whole page can say what is wrong.
      location.assign(url);
    } finally {
      pending--;
    }
  }

  document.addEventListener('click', async (event) => {
    const link = event.target.closest('a[data-swap]');
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    // The rest of the link's URL may predate a search, or another table's paging.
    const { searchParams } = new URL(link.href);
    const sets = link.dataset.sets?.split(' ').map((name) => [name, searchParams.get(name)]);
    const { swap: id } = link.dataset;
    if (!(await go(sets ? changed(sets) : link.href, id))) return;
    // Next is below a long table, and the rows that follow start at its top.
    const part = document.getElementById(id);
    if (part?.getBoundingClientRect().top < 0) part.scrollIntoView({ behavior: 'instant' });
  });

  addEventListener('popstate', () => {
    if (location.search !== shown) location.reload();
  });

  renderables.mount('form[data-swap]', (form) => {
    let timer;
    function search(method) {
      clearTimeout(timer);
      const controls = form.querySelectorAll('select, input[name]:not([type=hidden])');
      const fields = [...controls].map(({ name, value }) => [name, value]);
      go(changed([...fields, [form.dataset.page]]), form.dataset.swap, method);
    }
    form.addEventListener('submit', (event) => {
      event.preventDefault();
      search();
    });
    form.addEventListener('input', ({ target }) => {
      clearTimeout(timer);
      // What could not be read is being replaced.
      target.classList.remove('is-invalid');
      target.removeAttribute('aria-invalid');
      if (target.matches('input')) timer = setTimeout(search, TYPING_PAUSE_MS, 'replaceState');
      else search();
    });
    return () => clearTimeout(timer);
  });

  renderables.mount('[data-refresh]', (element) => {
    const timer = setInterval(() => {
      // Swapping would take the place of someone who is working inside it.
      const isInUse = element.querySelector(
        'dialog[open], :focus-visible:not([id]), [name=_keys]:checked',
      );
      if (document.hidden || pending > 0 || isInUse) return;
      renderables.load(location.href, element.id).catch(() => element.classList.add('admin-stale'));
    }, element.dataset.refresh * 1000);
    return () => clearInterval(timer);
  });
})();
