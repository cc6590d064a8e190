import { Page } from '../../admin/index.js';
import type { Renderable } from '../../index.js';
import type { Site, Visit } from '../context.js';
import { homePath } from '../paths.js';
import { type Refusal, Uncertainty } from '../refusal.js';

/** Whether a field, in a form or in one of its inline rows, holds a password or the like. */
export const isUnprintable = ({ unprintable }: Site, name: string): boolean =>
  [...unprintable].some((field) => name === field || name.endsWith(`.${field}`));

/** A form's fields as a flat list, without its own hidden ones. */
function listTyped(values: unknown, path = ''): { name: string; text: string }[] {
  if (typeof values === 'string') return values === '' ? [] : [{ name: path, text: values }];
  return Object.entries(values ?? {})
    .filter(([name]) => !/^_|passw|secret|token/i.test(name))
    .flatMap(([name, member]) => listTyped(member, path ? `${path}.${name}` : name));
}

export function ProblemPage({ site, typed }: Visit, refusal: Refusal): Renderable {
  const { say } = site;
  const titles: Record<number, string> = {
    403: say('No access'),
    404: say('Not found'),
    503: say('Try again shortly'),
  };
  const isUncertain = refusal instanceof Uncertainty;
  const data = {
    message: refusal.message,
    home: homePath(site),
    // A repeated field's items have an index after its name.
    typed: listTyped(typed).filter(
      ({ name }) => !isUnprintable(site, name) && !isUnprintable(site, name.replace(/\.\d+$/, '')),
    ),
    isUncertain,
  };
  return Page({
    title: isUncertain
      ? say('Check before you try again')
      : (titles[refusal.status] ?? say('That did not work')),
    content: { template: 'resources/problem', data },
  });
}
