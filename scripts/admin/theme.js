// Follows the system's light or dark theme until the person chooses. It runs before the first paint.
(() => {
  const root = document.documentElement;
  const system = matchMedia('(prefers-color-scheme: dark)');
  let chosen;
  try {
    chosen = localStorage.getItem('admin-theme');
  } catch {
    // Storage is switched off.
  }

  function apply() {
    root.dataset.bsTheme = chosen ?? (system.matches ? 'dark' : 'light');
    document
      .querySelector('.admin-theme')
      ?.setAttribute('aria-pressed', root.dataset.bsTheme === 'dark');
  }

  const stale = document.querySelector('meta[name=admin-stale]')?.content;
  if (stale) root.style.setProperty('--admin-stale', JSON.stringify(stale));

  root.classList.add('admin-scripted');
  system.addEventListener('change', apply);
  apply();

  renderables.mount('.admin-theme', (button) => {
    button.hidden = false;
    apply();
    button.addEventListener('click', () => {
      chosen = root.dataset.bsTheme === 'dark' ? 'light' : 'dark';
      apply();
      localStorage.setItem('admin-theme', chosen);
    });
  });
})();
