// Adds and removes rows, and refreshes parts of a form, by posting it and swapping in one fragment.
(() => {
  // Each edit must see the form as the one before left it.
  let queue = Promise.resolve();

  function edit(form, value, id) {
    const send = () => {
      const fields = [...new FormData(form), ['_edit', value]].filter(
        ([, text]) => typeof text === 'string',
      );
      const url = form.getAttribute('action') ?? location.href;
      return renderables.load(url, id, { method: 'POST', body: new URLSearchParams(fields) });
    };
    queue = queue.then(send).catch(() => document.getElementById(id)?.classList.add('admin-stale'));
    return queue;
  }

  document.addEventListener('submit', async (event) => {
    const { submitter, target: form } = event;
    const rows = submitter?.name === '_edit' && submitter.closest('.admin-rows');
    if (!rows) return;
    event.preventDefault();
    await edit(form, submitter.value, rows.id);
    const added =
      submitter.value.startsWith('add:') &&
      [...document.getElementById(rows.id).querySelectorAll(':scope > .admin-row')].at(-1);
    (added
      ? added.querySelector('input:not([type=hidden]), select, textarea')
      : document.getElementById(`${rows.id}-add`)
    )?.focus();
  });

  document.addEventListener('change', ({ target }) => {
    if (target.dataset.refreshes) edit(target.form, 'refresh', target.dataset.refreshes);
  });
})();
