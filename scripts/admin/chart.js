// Shows the reading nearest to the pointer, or the one that the arrow keys have reached.
renderables.mount('.admin-chart[data-points]', (figure) => {
  const { locale, timeZone, days, format = '{}' } = figure.dataset;
  const points = JSON.parse(figure.dataset.points).sort(([a], [b]) => a - b);
  const [plot, cursor, output] = ['.admin-plot > svg', '.admin-cursor', 'output'].map((selector) =>
    figure.querySelector(selector),
  );
  const series = [...figure.querySelectorAll('[data-series]')].map((key) => key.textContent);
  const numbers = new Intl.NumberFormat(locale, JSON.parse(format));
  const times = new Intl.DateTimeFormat(locale, {
    dateStyle: 'medium',
    ...(days === undefined ? { timeStyle: 'short', timeZone } : { timeZone: 'UTC' }),
  });
  let shown;

  function show(point) {
    shown = point;
    cursor.setAttribute('r', point ? 4 : 0);
    output.textContent = '';
    if (!point) return;
    const [x, y, at, value, index] = point;
    cursor.setAttribute('cx', `${x}%`);
    cursor.setAttribute('cy', `${y}%`);
    const place = typeof at === 'number' ? times.format(at) : at;
    output.textContent = [numbers.format(value), series[index], place].filter(Boolean).join(' · ');
  }

  plot.addEventListener('pointermove', ({ clientX, clientY }) => {
    const { left, top, width, height } = plot.getBoundingClientRect();
    // Height only decides between series.
    const distance = ([x, y]) =>
      Math.abs(left + (x * width) / 100 - clientX) +
      Math.abs(top + (y * height) / 100 - clientY) / 1000;
    show(points.reduce((best, point) => (distance(point) < distance(best) ? point : best)));
  });
  plot.addEventListener('keydown', (event) => {
    const index = points.indexOf(shown);
    const steps = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: points.length - 1 };
    if (!(event.key in steps) || event.altKey) return;
    event.preventDefault();
    show(points[steps[event.key]] ?? shown ?? points.at(-1));
  });
  for (const name of ['pointerleave', 'blur']) plot.addEventListener(name, () => show());
  plot.setAttribute('tabindex', 0);
});
