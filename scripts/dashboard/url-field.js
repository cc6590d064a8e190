// Completes a bare host name to a URL.
renderables.mount('input[type=url]', (input) => {
  input.addEventListener('change', () => {
    if (/^[\w-]+(?:\.[\w-]+)+(?::\d+)?(?:\/|$)/.test(input.value))
      input.value = `https://${input.value}`;
  });
});
