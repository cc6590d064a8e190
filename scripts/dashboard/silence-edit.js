// A typed time and its "now" box take each other's place.
for (const name of ['start', 'end']) {
  renderables.mount(`[type=checkbox][name=${name}Now]`, (box) => {
    const time = box.form.elements[name];
    time.addEventListener('input', () => {
      box.checked = false;
    });
    box.addEventListener('change', () => {
      if (box.checked) time.value = time.dataset.saved ?? '';
    });
  });
}
