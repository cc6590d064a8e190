import { Field, type FormState, Rows } from '../../admin/index.js';
import type { Renderable } from '../../index.js';
import { STATES, type Trigger, type Typed } from '../model.js';
import { typedEdit, typedView } from '../types/index.js';
import { PeriodField } from '../types/type.js';
import { StateBadge } from './parts.js';

// A monitor's triggers differ from a label's only in having a subprobe pattern.

export const TargetView = (target: Typed): Renderable => typedView('targets', 'Target', target);

/** `form` is the state of the target's own fields. */
export const TargetEdit = (form: FormState): Renderable =>
  typedEdit('targets', 'Target', form, { label: 'Send to' });

const triggerView = (trigger: Trigger, hasPattern: boolean): Renderable => ({
  name: 'Trigger',
  template: 'dashboard/trigger',
  data: { ...trigger, hasPattern },
  children: [StateBadge(trigger.level), TargetView(trigger.target)],
});

export const MonitorTriggerView = (trigger: Trigger): Renderable => triggerView(trigger, true);
export const LabelTriggerView = (trigger: Trigger): Renderable => triggerView(trigger, false);

const triggersView = (children: Renderable[]): Renderable => ({
  name: 'Triggers',
  template: 'dashboard/triggers',
  aggregate: 'array',
  children,
});

export const MonitorTriggersView = (triggers: readonly Trigger[]): Renderable =>
  triggersView(triggers.map(MonitorTriggerView));
export const LabelTriggersView = (triggers: readonly Trigger[]): Renderable =>
  triggersView(triggers.map(LabelTriggerView));

export const PatternField = (form: FormState, width: number, readonly = false): Renderable =>
  Field(form, {
    name: 'pattern',
    label: 'Subprobe pattern',
    width,
    attributes: { placeholder: 'All subprobes', spellcheck: 'false', readonly },
  });

const triggerEdit = (form: FormState, hasPattern: boolean): Renderable => ({
  name: 'Trigger',
  template: 'dashboard/trigger-edit',
  children: [
    Field(form, {
      name: 'level',
      label: 'From level',
      options: STATES,
      default: 'Error',
      width: 4,
    }),
    PeriodField(form, 'period', 'Repeat every', { amount: 30, unit: 'minutes' }),
    hasPattern && PatternField(form, 4),
    Field(form, {
      name: 'notifyOnDeEscalation',
      label: 'Notify on de-escalation',
      type: 'checkbox',
    }),
    TargetEdit(form.at('target')),
  ],
});

/** `form` is the state of one trigger's fields. */
export const MonitorTriggerEdit = (form: FormState): Renderable => triggerEdit(form, true);
export const LabelTriggerEdit = (form: FormState): Renderable => triggerEdit(form, false);

const triggersEdit = (form: FormState, row: (state: FormState) => Renderable): Renderable => ({
  ...Rows(form, {
    name: 'triggers',
    label: 'Triggers',
    item: 'trigger',
    help: 'Who is told, and how often.',
    row,
  }),
  name: 'Triggers',
});

/** `form` is the state of the whole form. */
export const MonitorTriggersEdit = (form: FormState): Renderable =>
  triggersEdit(form, MonitorTriggerEdit);
export const LabelTriggersEdit = (form: FormState): Renderable =>
  triggersEdit(form, LabelTriggerEdit);
