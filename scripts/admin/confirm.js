// Without scripts the dialog is a popover. With them it is modal, and so keeps the focus.
renderables.mount('[data-confirm]', (button) => {
  const dialog = button.popoverTargetElement;
  dialog.removeAttribute('popover');
  button.addEventListener('click', () => dialog.showModal());
  dialog.querySelector('[popovertargetaction]').addEventListener('click', () => dialog.close());
});
