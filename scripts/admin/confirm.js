// Without scripts the dialog is a popover. With them it is modal, and so keeps the focus.
renderables.mount('[data-confirm]', (button) => {
  // A fragment is rendered apart from its page, so both may ask about one action under one id.
  const { nextElementSibling: next, popoverTargetElement: named } = button;
  const dialog = next?.id === named.id ? next : named;
  dialog.removeAttribute('popover');
  button.addEventListener('click', () => dialog.showModal());
  dialog.querySelector('[popovertargetaction]').addEventListener('click', () => dialog.close());
});
