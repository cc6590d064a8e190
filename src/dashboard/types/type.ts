import { type ChartOptions, Field, type FormState } from '../../admin/index.js';
import type { Renderable } from '../../index.js';
import { type Period, type ResourceChoice, type Typed, UNITS } from '../model.js';

/**
 * One type of probe, target, resource or setting. Its templates are `view.hbs` and `edit.hbs` in
 * `views/dashboard/<kind>/<type>/`; the second prints the fields by name.
 */
export interface Type {
  readonly label: string;
  fields(
    form: FormState,
    context: { resources: readonly ResourceChoice[]; savedSecrets: readonly string[] },
  ): Renderable[];
  /** For its form. */
  readonly scripts?: readonly string[];
  /** Fields that are never sent back to the browser. */
  readonly secrets?: readonly string[];
  /** A resource in a few words. */
  describe?(value: Typed): string;
  /** The lines that a probe draws across its readings. The value may be a form's, and so text. */
  thresholds?(value: Typed): NonNullable<ChartOptions['thresholds']>;
}

/** An amount and its unit, under one name. */
export function PeriodField(
  form: FormState,
  name: string,
  label: string,
  initial: Partial<Period>,
): Renderable {
  const group = form.at(name);
  const children = [
    Field(group, {
      name: 'amount',
      label,
      type: 'number',
      width: 2,
      default: initial.amount,
      required: initial.amount !== undefined,
    }),
    Field(group, {
      name: 'unit',
      options: UNITS,
      width: 2,
      default: initial.unit,
      attributes: { 'aria-label': `${label}: unit` },
    }),
  ];
  return { name, template: 'admin/group', aggregate: 'array', children };
}
