// Keeps a table's ticks in step: those of its rows, of its page, and of all that match.
renderables.mount('.admin-bulk', (form) => {
  const { selected, total, locale } = form.dataset;
  const [page, ...rows] = [...form.elements].filter(({ name }) => name === '_keys');
  const all = form.elements._all;
  const table = form.parentElement;

  function update({ target } = {}) {
    if (target && target.form !== form) return;
    if (target && (target === page || target === all))
      for (const row of rows) row.checked = target.checked;
    const count = rows.filter(({ checked }) => checked).length;
    page.checked = count === rows.length;
    page.indeterminate = count > 0 && !page.checked;
    if (all && !page.checked) all.checked = false;
    const text = all?.checked ? total : selected.replace('{count}', count.toLocaleString(locale));
    for (const place of form.querySelectorAll('output, [data-count]')) place.textContent = text;
    for (const button of form.querySelectorAll('.ms-auto > button')) button.disabled = count === 0;
  }

  table.addEventListener('change', update);
  update();
});
