// Shows the reading nearest to the pointer.
renderables.mount('.admin-chart', (figure) => {
  const { locale, timeZone } = figure.dataset;
  const points = JSON.parse(figure.dataset.points);
  const [plot, cursor, output] = ['.admin-plot', '.admin-cursor', 'output'].map((selector) =>
    figure.querySelector(selector),
  );
  const format = new Intl.DateTimeFormat(locale, {
    dateStyle: 'medium',
    timeStyle: 'short',
    timeZone,
  });

  plot.addEventListener('pointermove', ({ clientX }) => {
    const { left, width } = plot.getBoundingClientRect();
    const distance = ([x]) => Math.abs(x - ((clientX - left) / width) * 100);
    const [x, y, time, value] = points.reduce((best, point) =>
      distance(point) < distance(best) ? point : best,
    );
    cursor.setAttribute('cx', `${x}%`);
    cursor.setAttribute('cy', `${y}%`);
    cursor.setAttribute('r', 4);
    output.textContent = `${value.toLocaleString(locale)} at ${format.format(time)}`;
  });
  plot.addEventListener('pointerleave', () => {
    cursor.setAttribute('r', 0);
    output.textContent = '';
  });
});
