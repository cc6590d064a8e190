document.addEventListener('click', ({ target }) => {
  if (!target.closest('a')) target.closest('tr')?.querySelector('a')?.click();
});
