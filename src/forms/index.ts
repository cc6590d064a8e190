export { createFlash, type Flash, type FlashMessage, type FlashOptions } from './flash.js';
export { FormError } from './form-error.js';
export type { FormIssue } from './messages.js';
export { type FormFailure, type FormOptions, type FormResult, parseForm } from './parse-form.js';
export { assertSameOrigin } from './same-origin.js';
