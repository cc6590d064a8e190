// Typing a time takes the place of its "now" box.
for (const name of ['start', 'end']) {
  renderables.mount(`[name=${name}Now]`, (box) => {
    box.form.elements[name].addEventListener('input', () => {
      box.checked = false;
    });
  });
}
