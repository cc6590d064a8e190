// Completes a bare channel name with its #.
renderables.mount('[data-slack-channel]', (input) => {
  input.addEventListener('change', () => {
    input.value = input.value.trim().replace(/^(?=[a-z\d])/, '#');
  });
});
