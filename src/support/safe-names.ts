import { RenderError } from '../errors.js';

/** A name that stays below a root on every system. */
export function isSafeName(name: string): boolean {
  return (
    !/[\\\0]|^[a-z]:/i.test(name) &&
    name.split('/').every((part) => part !== '' && part !== '.' && part !== '..')
  );
}

export function unsafeName(name: string, kind: string): RenderError {
  return new RenderError(
    'INVALID_NAME',
    `${JSON.stringify(name)} is refused as the name of ${kind}. Use a relative name with forward ` +
      'slashes and no "." or "..", such as "admin/users/row".',
  );
}
