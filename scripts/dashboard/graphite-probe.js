// Says in words what the thresholds mean, as they are typed.
renderables.mount('[data-graphite-summary]', (summary) => {
  const fields = summary.parentElement;
  const read = (name) => fields.querySelector(`[name="probe.${name}"]`).value.trim();
  function update() {
    const levels = ['warning', 'error', 'critical']
      .filter(read)
      .map((level) => `${level} when ${read('audit')} ${read('comparison')} ${read(level)}`);
    summary.textContent =
      levels.length > 0
        ? `The state is ${levels.join(', ')}.`
        : 'With no threshold, it never leaves Normal.';
    summary.hidden = false;
  }
  fields.addEventListener('input', update);
  update();
});
