import { Field, type FormState } from '../../admin/index.js';
import type { Renderable } from '../../index.js';
import type { ResourceChoice, Typed } from '../model.js';
import { emailSetting } from './email-setting.js';
import { emailTarget } from './email-target.js';
import { graphiteProbe } from './graphite-probe.js';
import { graphiteResource } from './graphite-resource.js';
import { httpProbe } from './http-probe.js';
import { slackSetting } from './slack-setting.js';
import { slackTarget } from './slack-target.js';
import type { Type } from './type.js';

/** The first of each kind is the one that a new form shows. */
export const TYPES = {
  probes: new Map(Object.entries({ graphite: graphiteProbe, http: httpProbe })),
  targets: new Map(Object.entries({ email: emailTarget, slack: slackTarget })),
  resources: new Map(Object.entries({ graphite: graphiteResource })),
  settings: new Map(Object.entries({ email: emailSetting, slack: slackSetting })),
};

export type Kind = keyof typeof TYPES;

export function typeOf(kind: Kind, name: string): Type {
  const type = TYPES[kind].get(name);
  if (type) return type;
  throw new TypeError(
    `"${name}" is not a type of ${kind}. Choose from: ${[...TYPES[kind].keys()].join(', ')}.`,
  );
}

/** A value through its own type's template, rendered at once. */
export const typedView = (kind: Kind, name: string, value: Typed, more?: object): Renderable => ({
  name,
  template: `dashboard/${kind}/${value.type}/view`,
  immediate: true,
  data: { ...value, ...more, typeLabel: typeOf(kind, value.type).label },
});

interface EditOptions {
  /** Of the list that chooses the type. Without it the type is fixed. */
  label?: string | undefined;
  /** Default: the form's, or else the first. */
  type?: string;
  resources?: readonly ResourceChoice[];
  savedSecrets?: readonly string[];
}

/** The fields of the type that a form has chosen, as a fragment that is swapped when it chooses another. */
export function typedEdit(
  kind: Kind,
  name: string,
  form: FormState,
  options: EditOptions,
): Renderable & { children: Renderable[] } {
  const { label, resources = [], savedSecrets = [] } = options;
  const types = [...TYPES[kind]];
  const [chosen, type] =
    types.find(([key]) => key === (options.type ?? form.at('type').value)) ??
    (types[0] as [string, Type]);
  const id = `${form.id}-fields`;
  const choices = types.map(([value, { label: text }]) => ({ value, text }));
  const chooser = Field(
    form,
    label
      ? { name: 'type', label, options: choices, default: chosen, width: 4, refreshes: id }
      : { name: 'type', type: 'hidden', default: chosen },
  );
  return {
    name,
    id,
    template: `dashboard/${kind}/${chosen}/edit`,
    immediate: true,
    scripts: type.scripts,
    children: [chooser, ...type.fields(form, { resources, savedSecrets })],
  };
}
