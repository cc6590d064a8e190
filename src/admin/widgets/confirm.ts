import type { Renderable } from '../../index.js';
import { idPart, unusedId } from '../ids.js';
import { fromLocals } from '../spreadable.js';

export interface ConfirmOptions {
  /** On the button that opens the dialog, and on the one that confirms. */
  text: string;
  question: string;
  detail?: string;
  /** Where the confirmation is posted. */
  action: string;
  small?: boolean;
}

/** A button that asks before it posts. It needs no script. It holds a form, so keep it out of other forms. */
export const Confirm = (options: ConfirmOptions): Renderable => ({
  name: 'Confirm',
  template: 'admin/confirm',
  scripts: ['admin/confirm.js'],
  data: fromLocals((locals) => ({
    ...options,
    dialog: unusedId(`confirm${idPart(options.action, '/')}`, locals),
  })),
});
