// Loads the assets that fragments list, applies streamed content, and starts each new widget once.
(() => {
  const tag = document.currentScript;
  const isStream = tag.hasAttribute('data-stream');
  if (isStream) tag.remove();
  if (window.renderables) {
    if (isStream) document.dispatchEvent(new Event('renderables:shell'));
    return;
  }

  const { nonce } = tag;
  const trusted = [location.origin, new URL(tag.src || location.href).origin];
  const assets = new Map();
  const widgets = [];
  const requests = new Map();
  // For each list that is still loading, the elements that came with it.
  const waiting = new Set();
  const observer = new MutationObserver(update);
  let hasShell = isStream || document.readyState !== 'loading';
  const parsed = new Promise((resolve) => {
    if (document.readyState === 'loading') document.addEventListener('DOMContentLoaded', resolve);
    else resolve();
  });

  // A tag may leave with its part of the page, but a script that has run stays loaded.
  function noteScripts() {
    for (const { src, defer, type } of document.querySelectorAll('script[src]')) {
      if (!assets.has(src)) assets.set(src, defer || type === 'module' ? parsed : undefined);
    }
  }

  function addTag(name, url, attributes) {
    const element = document.createElement(name);
    for (const [key, value] of Object.entries(attributes)) {
      if (value !== false && value !== null) element.setAttribute(key, value === true ? '' : value);
    }
    // Injected HTML could hold a list too, so the page's nonce is not lent to other sites.
    if (nonce && trusted.includes(new URL(url).origin)) element.nonce = nonce;
    const done = new Promise((resolve) => {
      element.onload = resolve;
      element.onerror = () => {
        assets.delete(url);
        element.remove();
        resolve();
      };
    });
    assets.set(url, done);
    document.head.append(element);
    return done;
  }

  async function loadAssets({ scripts, styles }) {
    const absolute = (url) => new URL(url, document.baseURI).href;
    const links = [...document.querySelectorAll('link[rel=stylesheet]')];
    const sheets = styles.map(({ href, media = null, integrity = null, crossorigin = null }) => {
      const url = absolute(href);
      if (links.some((link) => link.href === url)) return assets.get(url);
      return addTag('link', url, { rel: 'stylesheet', href, media, integrity, crossorigin });
    });
    for (const { src, type = null, integrity = null, crossorigin = null } of scripts) {
      const url = absolute(src);
      await (assets.has(url)
        ? assets.get(url)
        : addTag('script', url, { src, type, integrity, crossorigin }));
    }
    await Promise.all(sheets);
  }

  function insert(content, place) {
    const added = [...content.children];
    place(content);
    for (const element of added) window.htmx?.process(element);
    return added;
  }

  // A template parses its content as HTML, so what belongs in SVG or MathML is parsed again.
  function contentFor(parent, template) {
    if (parent instanceof HTMLElement) return document.importNode(template.content, true);
    const range = document.createRange();
    range.selectNodeContents(parent);
    return range.createContextualFragment(template.innerHTML);
  }

  async function loadFor(elements, list) {
    waiting.add(elements);
    try {
      await loadAssets(list);
    } finally {
      waiting.delete(elements);
      update();
    }
  }

  function markers() {
    const comments = document.createTreeWalker(document, NodeFilter.SHOW_COMMENT);
    const found = [];
    while (comments.nextNode()) {
      if (/^\/?renderables:/.test(comments.currentNode.data)) found.push(comments.currentNode);
    }
    return found;
  }

  function fillRegion(region, template) {
    const ranges = [];
    for (const comment of markers()) {
      if (comment.data === `renderables:${region}`) ranges.push([comment]);
      if (comment.data === `/renderables:${region}`) ranges.at(-1)?.push(comment);
    }
    template.remove();
    return ranges.flatMap(([start, end]) => {
      const range = document.createRange();
      range.setStartAfter(start);
      range.setEndBefore(end);
      range.deleteContents();
      start.remove();
      return insert(contentFor(end.parentNode, template), (content) => end.replaceWith(content));
    });
  }

  function readLists(added) {
    for (const element of document.querySelectorAll('script[data-renderables]')) {
      // While the page streams in, a list is complete once something follows it.
      const isArriving = document.readyState === 'loading' && element.parentNode === document.body;
      if (isArriving && !element.nextSibling) return;
      const list = JSON.parse(element.textContent);
      const elements = list.region
        ? fillRegion(list.region, element.previousElementSibling)
        : [...added];
      if (list.region) element.nextSibling.remove();
      element.remove();
      loadFor(elements, list);
    }
  }

  function attempt(action) {
    try {
      return action();
    } catch (error) {
      reportError(error);
    }
  }

  function update(mutations = []) {
    noteScripts();
    readLists(mutations.flatMap(({ addedNodes }) => [...addedNodes]));
    const held = [...waiting].flat();
    for (const { selector, start, running } of widgets) {
      for (const [element, stop] of running) {
        if (element.isConnected) continue;
        running.delete(element);
        if (typeof stop === 'function') attempt(stop);
      }
      if (!hasShell) continue;
      for (const element of document.querySelectorAll(selector)) {
        if (running.has(element) || held.some((root) => root.contains(element))) continue;
        running.set(element, undefined);
        running.set(
          element,
          attempt(() => start(element)),
        );
      }
    }
  }

  /** Calls `start` once for each matching element, now and later. It may return a clean-up function. */
  function mount(selector, start) {
    widgets.push({ selector, start, running: new Map() });
    queueMicrotask(update);
  }

  function swap(id, template) {
    const target = document.getElementById(id);
    if (!target) return [];
    const content = contentFor(target.parentNode, template);
    const focused =
      target.contains(document.activeElement) && document.activeElement.getAttribute('id');
    // A form's `id` property may be its field of that name.
    const isOuter = [...content.children].some((element) => element.getAttribute('id') === id);
    const added = insert(content, (nodes) =>
      isOuter ? target.replaceWith(nodes) : target.replaceChildren(nodes),
    );
    if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
    return added;
  }

  // A reload keeps the old scroll position, so the page that follows is asked to show its hash.
  function withStorage(use) {
    try {
      use(sessionStorage, 'renderables:scroll');
    } catch {
      // Where storage is blocked, the page only reloads.
    }
  }

  const scrollAfterReload = () => withStorage((storage, key) => storage.setItem(key, 'true'));

  function scrollIfAsked(storage, key) {
    if (!storage.getItem(key)) return;
    storage.removeItem(key);
    document.getElementById(decodeURIComponent(location.hash.slice(1)))?.scrollIntoView();
  }

  // A URL that differs from the page's by its hash alone would only scroll.
  function navigate(to) {
    const [address, hash] = new URL(to, document.baseURI).href.split('#');
    const onlyScrolls = hash !== undefined && address === location.href.split('#')[0];
    location.assign(to);
    if (!onlyScrolls) return;
    scrollAfterReload();
    location.reload();
  }

  /**
   * Fetches the fragment `id` from `url` and swaps it in. `init` is that of `fetch`. It gives the
   * response, or undefined if a later call for the same id overtook it.
   */
  async function load(url, id, init = {}) {
    if (!document.getElementById(id))
      throw new Error(`renderables.load: no element has the id "${id}".`);
    requests.get(id)?.abort();
    const controller = new AbortController();
    requests.set(id, controller);
    const headers = new Headers(init.headers);
    headers.set('X-Fragment', encodeURIComponent(id));
    const signal = AbortSignal.any([controller.signal, init.signal].filter(Boolean));
    try {
      const response = await fetch(url, { ...init, headers, signal });
      const next = response.headers.get('HX-Redirect') ?? (response.redirected && response.url);
      if (next) navigate(next);
      else await apply(response, id);
      return response;
    } catch (error) {
      if (!controller.signal.aborted) throw error;
    } finally {
      if (requests.get(id) === controller) requests.delete(id);
    }
  }

  async function apply(response, id) {
    // A 422 is a form with its messages.
    if (!response.ok && response.status !== 422) {
      throw new Error(`renderables.load: ${response.url} answered ${response.status}.`);
    }
    if (response.status !== 204) {
      const template = document.createElement('template');
      template.innerHTML = await response.text();
      const { content } = template;
      const list = content.querySelector('script[data-renderables]');
      list?.remove();
      const others = [...content.querySelectorAll('template[data-renderables-also]')];
      for (const other of others) other.remove();
      const added = [
        swap(id, template),
        ...others.map((other) => swap(other.dataset.renderablesAlso, other)),
      ];
      await loadFor(
        added.flat(),
        list ? JSON.parse(list.textContent) : { scripts: [], styles: [] },
      );
    }
    const trigger = response.headers.get('HX-Trigger') ?? '{}';
    const events = trigger.startsWith('{')
      ? Object.entries(JSON.parse(trigger))
      : trigger.split(/\s*,\s*/).map((name) => [name, {}]);
    for (const [name, value] of events) {
      const detail = typeof value === 'object' ? value : { value };
      (document.getElementById(id) ?? document.body).dispatchEvent(
        new CustomEvent(name, { detail, bubbles: true }),
      );
    }
  }

  // htmx drops a fragment's list along with all else that it does not swap in.
  function loadDropped(html, elements) {
    const template = document.createElement('template');
    template.innerHTML = html;
    for (const list of template.content.querySelectorAll('script[data-renderables]'))
      loadFor(elements, JSON.parse(list.textContent));
  }

  function helpHtmx2(on) {
    on('htmx:configRequest', ({ boosted, elt, headers }) => {
      const selects = '[hx-select],[data-hx-select],[hx-select-oob],[data-hx-select-oob]';
      const source = elt.closest(selects);
      const selector = source?.getAttribute('hx-select') ?? source?.dataset.hxSelect;
      if (boosted && source && selector !== 'unset') headers['HX-Request-Type'] = 'full';
    });
    on('htmx:beforeOnLoad', ({ xhr }) => {
      const headers = xhr.getAllResponseHeaders();
      if (/^hx-redirect:/m.test(headers) && /^hx-refresh: true/m.test(headers)) scrollAfterReload();
    });
    const seen = new WeakSet();
    on('htmx:afterSwap', ({ xhr }) => {
      if (!xhr || seen.has(xhr) || !xhr.response.includes('data-renderables')) return;
      seen.add(xhr);
      if (document.querySelector('script[data-renderables]')) return;
      const mutations = observer.takeRecords();
      const added = mutations.flatMap(({ addedNodes }) => [...addedNodes]);
      if (added.length > 0) loadDropped(xhr.response, added);
      update(mutations);
    });
  }

  function helpHtmx4(on) {
    // htmx.ajax names its source as the target, whatever target it was given.
    on('htmx:before:request', ({ ctx: { target, request } }) => {
      if (!(target instanceof Element)) return;
      const id = target.getAttribute('id');
      request.headers['HX-Target'] = target.localName + (id ? `#${encodeURI(id)}` : '');
    });
    // Told both to go and to reload, it only reloads.
    on('htmx:after:request', ({ ctx: { hx } }) => {
      if (!hx?.redirect || hx.refresh !== 'true') return;
      location.assign(hx.redirect);
      scrollAfterReload();
    });
    on('htmx:before:swap', ({ ctx, tasks }) => {
      const shown = tasks.filter(({ swapSpec }) => !['none', 'delete'].includes(swapSpec?.style));
      const hasList = shown.some(({ fragment }) => fragment.querySelector('[data-renderables]'));
      if (hasList || shown.length === 0 || !ctx.text?.includes('data-renderables')) return;
      const elements = shown.flatMap(({ fragment }) => [...fragment.querySelectorAll('*')]);
      loadDropped(ctx.text, elements);
    });
  }

  // A frame with an action takes the page's head from its answer, but Turbo does not tell the server.
  function helpTurbo(on) {
    on('turbo:before-fetch-request', ({ fetchOptions: { headers } }, source) => {
      const frame = headers['Turbo-Frame'] && document.getElementById(headers['Turbo-Frame']);
      if (!frame) return;
      const hasAction =
        source === frame
          ? frame.delegate?.action
          : [frame, source, ...Array.from(source.elements ?? [])].some((element) =>
              element.hasAttribute?.('data-turbo-action'),
            );
      if (hasAction) headers['HX-Request-Type'] = 'full';
    });
  }

  function shellArrived() {
    hasShell = true;
    update();
  }

  window.renderables = { load, mount };
  parsed.then(() => {
    shellArrived();
    for (const unused of markers()) unused.remove();
  });
  // The browser restores the old position just after this event.
  addEventListener('pageshow', () => setTimeout(withStorage, 0, scrollIfAsked));
  document.addEventListener('renderables:shell', shellArrived);
  for (const help of [helpHtmx2, helpHtmx4, helpTurbo]) {
    help((name, listener) =>
      document.addEventListener(name, ({ detail, target }) => listener(detail, target), true),
    );
  }
  observer.observe(document, { childList: true, subtree: true });
  update();
})();
