// Adds and removes rows, and refreshes parts of a form, by posting it and swapping in one fragment.
(() => {
  // The server never sends these back, so the old controls take the place of the new.
  const UNSENT = '[type=password], [type=file]';
  const RETRY_AFTER_MS = 10_000;
  // What was typed into fields that a refresh took away, in case they come back.
  const remembered = new WeakMap();
  const saving = new Set();
  let queue = Promise.resolve();
  let pending = 0;

  function fieldsOf(form, isRefresh) {
    const shown = [...new FormData(form)].filter(([, value]) => typeof value === 'string');
    // Adding or removing a row renumbers the others.
    const earlier = isRefresh ? (remembered.get(form) ?? []) : [];
    const fields = [...shown, ...earlier.filter(([name]) => !form.elements.namedItem(name))];
    remembered.set(form, isRefresh ? fields : []);
    return fields;
  }

  async function send(form, edit, id, removedRow) {
    const part = document.getElementById(id);
    const unsent = [...part.querySelectorAll(UNSENT)].filter(
      (input) => !removedRow?.contains(input),
    );
    const body = new URLSearchParams([...fieldsOf(form, edit === 'refresh'), ['_edit', edit]]);
    const focused = part.contains(document.activeElement) && document.activeElement.id;
    // Whatever was typed or clicked in it now would be lost, or meet another row.
    part.inert = true;
    part.setAttribute('aria-busy', 'true');
    try {
      await renderables.load(form.getAttribute('action') ?? location.href, id, {
        method: 'POST',
        body,
      });
    } catch {
      part.classList.add('admin-stale');
      return;
    } finally {
      part.inert = false;
      part.removeAttribute('aria-busy');
    }
    for (const [index, fresh] of [
      ...document.getElementById(id).querySelectorAll(UNSENT),
    ].entries()) {
      const old = removedRow ? unsent[index] : unsent.find(({ name }) => name === fresh.name);
      if (old) fresh.replaceWith(Object.assign(old, { name: fresh.name, id: fresh.id }));
    }
    if (focused && document.activeElement === document.body)
      document.getElementById(focused)?.focus();
  }

  /** Each edit must see the form as the one before left it. */
  function enqueue(...args) {
    pending++;
    queue = queue
      .then(() => send(...args))
      .catch(reportError)
      .then(() => pending--);
    return queue;
  }

  async function editRows(form, button, { id }) {
    const isAdding = button.value.startsWith('add:');
    await enqueue(form, button.value, id, isAdding ? undefined : button.parentElement);
    if (document.activeElement !== document.body && document.activeElement.id !== `${id}-add`)
      return;
    const last = [...document.getElementById(id).querySelectorAll(':scope > .admin-row')].at(-1);
    const first = isAdding && last?.querySelector('input:not([type=hidden]), select, textarea');
    (first || document.getElementById(`${id}-add`))?.focus();
  }

  /** A browser sends April 31, or a day without its time, as an empty field. That would erase the value. */
  function findUnreadable(form, submitter) {
    const isRemoving = submitter?.name === '_edit' && submitter.value.startsWith('remove:');
    return [...form.elements].find(
      (control) =>
        control.willValidate &&
        control.validity.badInput &&
        !(isRemoving && submitter.parentElement.contains(control)),
    );
  }

  document.addEventListener('submit', (event) => {
    const { submitter, target: form } = event;
    if (!form.matches('.admin-form')) return;
    const unreadable = findUnreadable(form, submitter);
    if (unreadable) {
      event.preventDefault();
      unreadable.reportValidity();
      return;
    }
    const around = submitter?.name === '_edit' && submitter.closest('.admin-rows');
    // Rows that a template called are no fragment.
    const rows = around && !around.hasAttribute('data-reloads') && around;
    if (rows || pending > 0 || saving.has(form)) event.preventDefault();
    if (rows) editRows(form, submitter, rows);
    else if (pending > 0) queue.then(() => form.requestSubmit(submitter));
    else if (!saving.has(form)) {
      saving.add(form);
      setTimeout(() => saving.delete(form), RETRY_AFTER_MS);
    }
  });

  addEventListener('pageshow', () => saving.clear());

  // The second click of a double click would land on the row that moved up.
  document.addEventListener('click', (event) => {
    if (event.detail > 1 && event.target.closest('[name=_edit][value^="remove:"]'))
      event.preventDefault();
  });

  document.addEventListener('change', ({ target }) => {
    if (target.dataset.refreshes) enqueue(target.form, 'refresh', target.dataset.refreshes);
  });
})();
