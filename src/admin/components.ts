import type { EngineOptions, Renderable } from '../index.js';
import type { Datum } from '../values/datum/show.js';
import { Chart } from './chart/chart.js';
import type { Content } from './content.js';
import { Field } from './form/field.js';
import type { FieldOptions } from './form/field-options.js';
import { Form, type FormLayout } from './form/form.js';
import { Rows, type RowsOptions } from './form/rows.js';
import type { FormState } from './form/state.js';
import { Card, Grid } from './layout/card.js';
import { Heading, Page } from './layout/page.js';
import { Shell } from './layout/shell.js';
import { Tabs, type TabsOptions } from './layout/tabs.js';
import { PlainTable } from './table/table.js';
import { Badge } from './widgets/badge.js';
import { Button } from './widgets/button.js';
import { Confirm, type ConfirmOptions } from './widgets/confirm.js';
import { Details } from './widgets/details.js';
import { Link } from './widgets/link.js';
import { Stat } from './widgets/stat.js';
import type { Tone } from './widgets/tone.js';

type WithForm<Options> = Options & { form: FormState };

function expectState(form: FormState): FormState {
  if (typeof form?.at === 'function') return form;
  throw new TypeError('it needs form=state, where the state comes from `formState` or `readForm`.');
}

/** No compiler checks a template's call, and without these the component fails obscurely or links to nowhere. */
function having<Args extends object>(args: Args, ...names: (keyof Args & string)[]): Args {
  const missing = names.filter((name) => args[name] === undefined || args[name] === null);
  if (missing.length === 0) return args;
  throw new TypeError(`it needs ${missing.map((name) => `\`${name}\``).join(' and ')}.`);
}

/** What only a template makes is no fragment, so its links and buttons load the whole page. */
const unaddressed = ({ id, data, ...node }: Renderable): Renderable => ({
  ...node,
  data: { ...data, id },
});

/** The summary lists the messages that no field shows, so the block must make its fields first. */
function FormAround({
  form,
  content,
  ...layout
}: WithForm<FormLayout> & { content?: Content }): Renderable {
  const frame = (): Renderable => Form(expectState(form), { ...layout, content: undefined });
  return {
    ...frame(),
    children: [{ ...Grid(content), template: 'admin/group', immediate: true }],
    aggregate: (into, { data }) => Object.assign(into, frame().data, { _Array: [data] }),
  };
}

type Parts = Record<string, Content>;
type Tab = Omit<TabsOptions['tabs'][number], 'content'> & { content?: Content };

/** The kit as templates call it, with all arguments by name. */
export const components = {
  Badge: ({ text, tone }: { text: Datum; tone?: Tone }) => Badge(text, tone),
  Button,
  Card,
  Chart,
  Confirm: (confirm: ConfirmOptions) => Confirm(having(confirm, 'action')),
  DataTable: PlainTable,
  Details: ({ items, ...more }: Parts & { items?: Parts }) =>
    Details({ ...(items as Parts), ...more }),
  Field: ({ form, ...field }: WithForm<FieldOptions>) =>
    Field(expectState(form), having(field, 'name')),
  Form: FormAround,
  Grid: ({ content }: { content?: Content }) => Grid(content),
  Heading,
  Link: ({ text, href }: { text: Datum; href: string }) => Link(text, href),
  Page: ({ title, subtitle, actions, breadcrumbs, content }: Parameters<typeof Page>[0]) =>
    Page({ title, subtitle, actions, breadcrumbs, content }),
  Rows: (rows: WithForm<RowsOptions>) =>
    unaddressed(Rows(expectState(rows.form), having(rows, 'name', 'row'))),
  // As a layout's whole template: {{component "Shell" brand=shop.name}}
  Shell,
  Stat: ({ label, value, note, tone }: Parameters<typeof Stat>[0]) =>
    Stat({ label, value, note, tone }),
  Tabs(args: Omit<TabsOptions, 'tabs'> & { tabs: readonly Tab[] }): Renderable {
    const partFor = (key: string): Content => {
      const part = (args as object as Parts)[key];
      return typeof part === 'object' && key !== 'tabs' && key !== 'url' ? part : undefined;
    };
    const tabs = having(args, 'tabs', 'url').tabs.map((tab) => ({
      ...tab,
      content: partFor(tab.key) ?? tab.content,
    }));
    const { id, label, url } = args;
    return { ...unaddressed(Tabs({ id, label, url, tabs })), scripts: undefined };
  },
} satisfies EngineOptions['components'];
