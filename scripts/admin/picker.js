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
  // The last answer and the text that it was for.
  let answered;
  // Whether the text that was left in the box became a choice. It waits for the search.
  let settling;
  let isSaveWaiting = false;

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
  const problem = make('div', { id: `${picker.id}-problem`, class: 'admin-errors', role: 'alert' });
  const isInvalid = input.classList.contains('is-invalid');
  const describedBy = select.getAttribute('aria-describedby');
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
    settling = undefined;
  }

  function showProblem(message) {
    problem.textContent = message;
    if (message) picker.after(problem);
    else problem.remove();
    const ids = [message && problem.id, describedBy].filter(Boolean).join(' ');
    if (ids) input.setAttribute('aria-describedby', ids);
    else input.removeAttribute('aria-describedby');
    input.classList.toggle('is-invalid', isInvalid || message !== '');
    input.ariaInvalid = isInvalid || message ? 'true' : null;
  }

  function close() {
    stopSearch();
    offer([], '');
    if (problem.isConnected) showProblem('');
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

  async function loadMatches(text, signal) {
    const answer = document.createElement('template');
    answer.innerHTML = await (await fetchMatches(text, signal)).text();
    const matches = JSON.parse(answer.content.getElementById(picker.id).dataset.matches);
    answered = { text, matches };
    return matches;
  }

  function startRequest() {
    stopSearch();
    request = new AbortController();
    return request.signal;
  }

  async function search(text) {
    const signal = startRequest();
    try {
      const matches = await loadMatches(text, signal);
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

  const tidy = (text) => text.normalize().trim().replace(/\s+/g, ' ');

  /** The one option with this name. Case counts only where it tells two apart. */
  function exactMatch(options, typed) {
    const name = tidy(typed);
    const alike = options.filter(({ text }) => tidy(text).toLowerCase() === name.toLowerCase());
    const same = alike.length > 1 ? alike.filter(({ text }) => tidy(text) === name) : alike;
    return same.length === 1 ? same[0] : undefined;
  }

  /** Takes the option that the typed text names. Otherwise the text stays, with a message. */
  async function takeTyped(signal) {
    const text = input.value.trim();
    const matches =
      answered?.text === text ? answered.matches : await loadMatches(text, signal).catch(() => {});
    if (signal.aborted) return false;
    const match = matches && exactMatch(matches.options, text);
    if (match) choose(match);
    else if (isFilter) close();
    else if (!matches) showProblem(failed);
    else if (matches.options.length === 0) showProblem(matches.status);
    // The browser's own words for "choose an item in the list".
    else showProblem(make('select', { required: '' }).validationMessage);
    return Boolean(match) || isFilter;
  }

  function settle() {
    if (settling) return settling;
    offer([], '');
    const started = takeTyped(startRequest());
    settling = started;
    // After a failed search, saving tries it again.
    started.then(() => {
      if (settling === started) settling = undefined;
    });
    return started;
  }

  const hasLooseText = () => input.value.trim() !== '' && tidy(input.value) !== tidy(chosenText());

  /** Holds the form back until the typed text is a choice, since only the select is sent. */
  async function holdSubmit(event) {
    const { target: form, submitter } = event;
    const removesThis =
      submitter?.value.startsWith('remove:') && submitter.parentElement.contains(picker);
    if (form !== select.form || removesThis || !hasLooseText()) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    if (isSaveWaiting) return;
    isSaveWaiting = true;
    const isSettled = await settle();
    isSaveWaiting = false;
    // A form ignores a submit that is asked for during its own submit event.
    if (isSettled) setTimeout(() => form.requestSubmit(submitter?.form ? submitter : null));
    else input.focus();
  }

  input.addEventListener('input', (event) => {
    event.stopPropagation();
    stopSearch();
    if (problem.isConnected) showProblem('');
    // Enter must not take a match of the text before.
    activate(-1);
    timer = setTimeout(search, TYPING_PAUSE_MS, input.value.trim());
  });
  input.addEventListener('click', () => {
    if (!isTyping()) input.select();
    if (offered.length === 0) open();
  });
  function leave() {
    if (hasLooseText()) settle();
    else if (!select.multiple && input.value === '' && chosen().length > 0)
      choose({ value: '', text: '' });
    else close();
  }
  input.addEventListener('blur', ({ relatedTarget }) => {
    // The person is only in another window, and comes back to the same text.
    if (document.activeElement === input && hasLooseText()) return;
    // To pass over the open list and save is to keep the choice that is already there.
    const keepsChoice =
      relatedTarget?.type === 'submit' &&
      !relatedTarget.name &&
      chosenText() !== '' &&
      offered.length > 0 &&
      answered.text === input.value.trim() &&
      hasLooseText() &&
      !exactMatch(offered, input.value);
    if (keepsChoice) close();
    else leave();
  });
  addEventListener('submit', holdSubmit, true);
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
  return () => {
    stopSearch();
    problem.remove();
    removeEventListener('submit', holdSubmit, true);
  };
});
