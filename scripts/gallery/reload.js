// Reloads the gallery when a file of the project changes.
(() => {
  const { version, versionPath } = document.documentElement.dataset;
  async function poll() {
    const now = await fetch(versionPath).then(
      (response) => response.text(),
      () => version,
    );
    if (now === version) setTimeout(poll, 500);
    else location.reload();
  }
  poll();
  renderables.mount('nav [aria-current]', (link) => link.scrollIntoView({ block: 'center' }));
})();
