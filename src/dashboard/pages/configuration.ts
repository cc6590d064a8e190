import { Confirm, Form, type FormState, formState } from '../../admin/index.js';
import type { Renderable } from '../../index.js';
import type { Resource, Typed } from '../model.js';
import { TYPES, typedEdit, typeOf } from '../types/index.js';
import { named } from './parts.js';

// Resources and settings are edited on their index pages, a card and a form for each.

const resourceFormId = (id?: number): string => `resource-${id ?? 'new'}`;
const settingFormId = (type: string): string => `setting-${type}`;

const card = (
  name: string,
  data: object,
  form: Renderable,
  remove: Renderable | false,
): Renderable => ({
  name,
  template: 'dashboard/form-card',
  immediate: true,
  data,
  children: [form, remove && named('Remove', remove)],
});

/**
 * Without a resource, it is the form for a new one. `sent` is a form that is being shown again: it
 * is this one's if its id is `resource-<id>`, or `resource-new`.
 */
export function ResourceView(resource?: Resource, sent?: FormState): Renderable {
  const id = resourceFormId(resource?.id);
  const form = sent?.id === id ? sent : formState({ id, values: resource?.value });
  const path = resource ? `/resources/${resource.id}` : '/resources';
  const uses = resource?.uses ?? 0;
  // The probes that use a resource rely on its type.
  const content = typedEdit('resources', 'Fields', form, {
    label: uses > 0 ? undefined : 'Resource type',
  });
  const type = resource && typeOf('resources', resource.value.type);
  const heading = resource ? `${type?.label}: ${type?.describe?.(resource.value)}` : 'New resource';
  const note =
    uses > 0 &&
    `${uses === 1 ? 'One monitor uses' : `${uses} monitors use`} it, so it cannot be deleted.`;
  const remove =
    resource !== undefined &&
    uses === 0 &&
    Confirm({
      text: 'Delete',
      question: 'Delete this resource?',
      action: `${path}/delete`,
      small: true,
    });
  return card(
    'Resource',
    { heading, note },
    Form(form, { action: path, submit: resource ? 'Save' : 'Add resource', content }),
    remove,
  );
}

const index = (title: string, subtitle: string, children: Renderable[]): Renderable => ({
  name: title,
  template: 'dashboard/cards',
  title,
  data: { title, subtitle },
  breadcrumbs: [{ text: title, href: `/${title.toLowerCase()}` }],
  aggregate: 'array',
  children,
});

export const ResourcesIndex = (resources: readonly Resource[], sent?: FormState): Renderable =>
  index(
    'Resources',
    'Where probes get their data.',
    [...resources, undefined].map((resource) => ResourceView(resource, sent)),
  );

/**
 * A setting that has not been saved has only its `type`. Its secrets are never printed. `sent` is
 * this one's form if its id is `setting-<type>`.
 */
export function SettingEdit(setting: Typed, sent?: FormState): Renderable {
  const { label, secrets = [] } = typeOf('settings', setting.type);
  const id = settingFormId(setting.type);
  const values = Object.fromEntries(
    Object.entries(setting).filter(([name]) => !secrets.includes(name)),
  );
  const form = sent?.id === id ? sent : formState({ id, values });
  const path = `/settings/${setting.type}`;
  const content = typedEdit('settings', 'Fields', form, {
    type: setting.type,
    savedSecrets: secrets.filter((name) => setting[name]),
  });
  const isSaved = Object.keys(setting).length > 1;
  const remove =
    isSaved &&
    Confirm({
      text: 'Clear',
      question: `Clear the settings for ${label}?`,
      action: `${path}/delete`,
      small: true,
    });
  return card('Setting', { heading: label }, Form(form, { action: path, content }), remove);
}

export function SettingsIndex(settings: readonly Typed[], sent?: FormState): Renderable {
  const all = [...TYPES.settings.keys()].map(
    (type) => settings.find((setting) => setting.type === type) ?? { type },
  );
  return index(
    'Settings',
    'How alerts are sent.',
    all.map((setting) => SettingEdit(setting, sent)),
  );
}
