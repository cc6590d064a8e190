// Turns a picker into a combobox. Its hidden select still holds the choice, and sends it.
renderables.mount('.admin-picker', (picker) => {
  const TYPING_PAUSE_MS = 200;
  const [input, find, select] = ['input', 'button', 'select'].map((tag) =>
    picker.querySelector(tag),
  );
  const { failed, remove, none } = picker.dataset;
  const finderName = input.name;
  const isFilter = !find.name;
  let offered = [];
  let active = -1;
  let timer;
  let request;

  function make(tag, attributes, ...children) {
    const element = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    element.append(...children);
    return element;
  }

  const chips = make('ul', { class: 'admin-chips' });
  const list = make('ul', { id: `${picker.id}-list`, role: 'listbox', tabindex: -1 });
  const status = make('div', { role: 'status' });
  const popup = make('div', { class: 'admin-matches' }, list, status);
  const chosen = () => [...select.selectedOptions].filter(({ value }) => value !== '');

  const chosenText = () => (select.multiple ? '' : (chosen()[0]?.text ?? ''));

  function showChips() {
    if (!select.multiple) return;
    const items = chosen().map((option) => {
      const label = remove.replace('{item}', () => option.text);
      const button = make('button', { type: 'button', 'aria-label': label }, '×');
      button.hidden = input.disabled;
      button.addEventListener('click', () => {
        option.remove();
        changed();
        input.focus();
      });
      return make('li', { class: 'admin-chip' }, option.text, button);
    });
    chips.replaceChildren(...items);
  }

  function activate(index) {
    active = index;
    const items = [...list.children];
    for (const item of items) item.setAttribute('aria-selected', item === items[index]);
    if (items[index]) input.setAttribute('aria-activedescendant', items[index].id);
    else input.removeAttribute('aria-activedescendant');
    items[index]?.scrollIntoView({ block: 'nearest' });
  }

  function offer(options, message) {
    offered = options;
    list.replaceChildren(
      ...options.map(({ text }, index) =>
        make('li', { id: `${list.id}-${index}`, role: 'option', class: 'admin-match' }, text),
      ),
    );
    list.hidden = options.length === 0;
    status.textContent = message;
    popup.classList.toggle('admin-open', message !== '');
    input.setAttribute('aria-expanded', options.length > 0);
    activate(-1);
  }

  function stopSearch() {
    clearTimeout(timer);
    request?.abort();
  }

  function close() {
    stopSearch();
    offer([], '');
    input.value = chosenText();
  }

  function changed() {
    close();
    showChips();
    for (const name of ['input', 'change'])
      select.dispatchEvent(new Event(name, { bubbles: true }));
  }

  function choose({ value, text }) {
    const option = [...select.options].find((other) => other.value === value);
    (option ?? select.appendChild(new Option(text, value))).selected = true;
    changed();
  }

  /** Asks as the form would without scripts, but for this picker alone. */
  function fetchMatches(text, signal) {
    const init = { signal, headers: { 'X-Fragment': encodeURIComponent(picker.id) } };
    if (isFilter) {
      const url = new URL(location.href);
      url.searchParams.set(finderName, text || ' ');
      return fetch(url, init);
    }
    const fields = [...new FormData(select.form)].filter(([, value]) => typeof value === 'string');
    const body = new URLSearchParams([...fields, [finderName, text], [find.name, find.value]]);
    const action = select.form.getAttribute('action') ?? location.href;
    return fetch(action, { ...init, method: 'POST', body });
  }

  async function search(text) {
    stopSearch();
    request = new AbortController();
    const { signal } = request;
    try {
      const answer = document.createElement('template');
      answer.innerHTML = await (await fetchMatches(text, signal)).text();
      const matches = JSON.parse(answer.content.getElementById(picker.id).dataset.matches);
      const taken = select.multiple ? chosen().map(({ value }) => value) : [];
      const options = matches.options.filter(({ value }) => !taken.includes(value));
      const canClear = none && !text && chosen().length > 0;
      offer(canClear ? [{ value: '', text: none }, ...options] : options, matches.status);
      if (text && options.length > 0) activate(0);
    } catch {
      if (!signal.aborted) offer([], failed);
    }
  }

  const isTyping = () => input.value !== chosenText();
  const open = () => search(isTyping() ? input.value.trim() : '');

  input.addEventListener('input', (event) => {
    event.stopPropagation();
    stopSearch();
    // Enter must not take a match of the text before.
    activate(-1);
    timer = setTimeout(search, TYPING_PAUSE_MS, input.value.trim());
  });
  input.addEventListener('click', () => {
    if (!isTyping()) input.select();
    if (offered.length === 0) open();
  });
  function leave() {
    if (!select.multiple && input.value === '' && chosen().length > 0)
      choose({ value: '', text: '' });
    else close();
  }
  input.addEventListener('blur', leave);
  input.addEventListener('keydown', (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing) return;
    if (step && offered.length === 0) open();
    else if (step)
      activate(
        active < 0 && step < 0
          ? offered.length - 1
          : (active + step + offered.length) % offered.length,
      );
    else if (event.key === 'Escape') close();
    else if (event.key !== 'Enter') return;
    else if (offered[active]) choose(offered[active]);
    else if (!isTyping() && offered.length === 0) return;
    else if (input.value === '') leave();
    else open();
    event.preventDefault();
  });
  // The focus stays in the box.
  popup.addEventListener('mousedown', (event) => event.preventDefault());
  list.addEventListener('click', ({ target }) => {
    const option = offered[[...list.children].indexOf(target)];
    if (option) choose(option);
  });

  const label = select.labels[0]?.textContent ?? select.getAttribute('aria-label');
  for (const name of ['id', 'aria-describedby', 'aria-invalid']) {
    if (select.hasAttribute(name)) input.setAttribute(name, select.getAttribute(name));
    select.removeAttribute(name);
  }
  for (const element of [input, list]) element.setAttribute('aria-label', label);
  input.removeAttribute('name');
  input.type = 'text';
  input.classList.replace('form-control', 'form-select');
  input.role = 'combobox';
  input.ariaAutoComplete = 'list';
  input.ariaRequired = select.required;
  input.setAttribute('aria-controls', list.id);
  select.hidden = true;
  find.hidden = true;
  input.after(popup, chips);
  close();
  showChips();
  return stopSearch;
});
