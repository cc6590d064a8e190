import type { Content, FormState } from '../../admin/index.js';
import type { Change, Write } from '../changes/change-set.js';
import type { Visit } from '../context.js';
import type { Reference } from '../database/schema.js';
import type { Seen } from '../form/baseline.js';
import type { InlineEditor } from '../form/editor.js';
import type { Posting } from '../form/plan-row.js';
import type { Inline, Resource } from '../model/resource.js';
import type { FormContext } from '../pages/fields.js';
import type { Row } from '../row.js';

/** A child table, and its foreign key to the parent. */
export type Link = Pick<Inline, 'resource' | 'reference'>;

/**
 * All that a form does with one kind of child table. To add a kind, add a file beside this one, and a line
 * in index.ts. The other direction, from a row to the one that it points to, is in belongs-to.ts.
 */
export interface Relation {
  claims(link: Link): boolean;
  /** The child as its parent's form edits it, which may give it a key that it does not declare. */
  adopt(child: Resource, reference: Reference): Pick<Inline, 'resource' | 'isPart'>;
  /** Whether each item is a group of fields, and not a single value. */
  hasRowFields: boolean;
  /** The items that a stored parent's form starts with, and their baseline. */
  load(
    visit: Visit,
    editor: InlineEditor,
    parent: Row,
  ): Promise<{ values: unknown[]; seen: [string, Seen][] }>;
  /** `parent` is missing if it is new, or cannot be read for now. */
  Fields(
    context: FormContext,
    editor: InlineEditor,
    form: FormState,
    parent?: Row,
  ): Promise<Content>;
  /** The changes that a posted form makes to the child table. */
  plan(visit: Visit, editor: InlineEditor, parent: Write, posting: Posting): Promise<Change[]>;
}
