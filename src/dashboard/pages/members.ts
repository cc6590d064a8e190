import { Field, type FormState, Rows } from '../../admin/index.js';
import type { Renderable } from '../../index.js';
import type { Member, Named } from '../model.js';
import { PatternField } from './triggers.js';

// A monitor's labels and a label's monitors are one relation, seen from its two ends.

const membersView = (name: 'Labels' | 'Monitors', members: readonly Member[]): Renderable => ({
  name,
  template: 'dashboard/members',
  data: { heading: name, base: `/${name.toLowerCase()}`, members },
});

export const MonitorLabelsView = (labels: readonly Member[]): Renderable =>
  membersView('Labels', labels);
export const LabelMonitorsView = (monitors: readonly Member[]): Renderable =>
  membersView('Monitors', monitors);

/** With more options than this in all, a row that has its choice offers only that. */
const MAX_OPTIONS = 5000;

export const choicesOf = (all: readonly Named[]): { value: number | string; text: string }[] => [
  { value: '', text: 'Choose…' },
  ...all.map(({ id, name }) => ({ value: id, text: name })),
];

function membersEdit(
  name: 'Labels' | 'Monitors',
  form: FormState,
  all: readonly Named[],
): Renderable {
  const [key, label] = [name.toLowerCase(), name.slice(0, -1)];
  const choices = choicesOf(all);
  const isLarge = [form.at(key).value].flat().length * all.length > MAX_OPTIONS;
  const row = (state: FormState): Renderable[] => {
    const chosen =
      isLarge &&
      choices.find(({ value }) => value !== '' && String(value) === String(state.at('id').value));
    return [
      Field(state, {
        name: 'id',
        label,
        options: chosen ? [chosen] : choices,
        required: true,
        width: 6,
      }),
      PatternField(state, 6),
    ];
  };
  return { ...Rows(form, { name: key, label: name, item: label.toLowerCase(), row }), name };
}

/** `form` is the state of the whole form. */
export const MonitorLabelsEdit = (form: FormState, labels: readonly Named[]): Renderable =>
  membersEdit('Labels', form, labels);
export const LabelMonitorsEdit = (form: FormState, monitors: readonly Named[]): Renderable =>
  membersEdit('Monitors', form, monitors);
