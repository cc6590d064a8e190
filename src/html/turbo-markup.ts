// Turbo promotes a frame's navigation to a visit if `data-turbo-action` is on that frame, or on the
// link, form or button that navigates it. It is not inherited, so an action elsewhere has no effect.
import { findTags, parseAttributes } from './tags.js';

export const TURBO_ACTION = 'data-turbo-action';
const TURBO_FRAME = 'data-turbo-frame';

/** These characters stand in a template's text for a value, for an edge of a block, and for `@id`. */
export const VALUE = '\uFDD0';
export const BLOCK = '\uFDD1';
export const OWN_ID = '\uFDD2';
const HOLE = /[\uFDD0-\uFDD2]/;

/** What some HTML says of actions. A frame is named by its id, by `OWN_ID`, or by `VALUE` if it may be any. */
export interface TurboMarkup {
  /** The frames that have an action, or that a control with an action navigates. */
  readonly promoted: readonly string[];
  /** Whether a control with an action is in no frame here, and so in whatever frame is around this HTML. */
  readonly hasLooseAction: boolean;
  /** Whether such a control is in a block that a component or helper prints, perhaps in a frame. */
  readonly hasActionInBlock?: boolean;
  /** The frames that a control would navigate, if another template printed one here. */
  readonly surrounding: readonly string[];
  /** A form's action also applies to the frame that its button names, in any template. */
  readonly hasFormAction: boolean;
  readonly namedByButtons: readonly string[];
}

export const mayName = (names: readonly string[], frame: string, ownId?: string): boolean =>
  names.some((name) => name === VALUE || (name === OWN_ID ? ownId : name) === frame);

const frameName = (value: string): string =>
  value === '_parent' || (value !== OWN_ID && HOLE.test(value)) ? VALUE : value;

/** A template's branches may give one attribute several values, and a value may print attributes. */
function readAttributes(text: string): (wanted: string) => string[] {
  const spaced = text.replace(/"[^"]*"|'[^']*'|=\s*[^\s"']+|\uFDD1/g, (part) =>
    part === BLOCK ? ' ' : part,
  );
  const attributes = parseAttributes(spaced);
  const isOpen = attributes.some(([name]) => HOLE.test(name));
  return (wanted) => {
    const values = attributes.filter(([name]) => name === wanted).map(([, value]) => value);
    return values.length === 0 && isOpen && wanted !== TURBO_ACTION
      ? [VALUE]
      : values.map(frameName);
  };
}

/** What cannot be read for certain counts for every frame: a needless page is slow, but a missing one loses the head. */
export function readTurboMarkup(html: string): TurboMarkup {
  const promoted: string[] = [];
  const surrounding: string[] = [];
  const namedByButtons: string[] = [];
  let hasLooseAction = false;
  let hasFormAction = false;
  let unread = html.replace(/<!--[\s\S]*?-->/g, '').split(TURBO_ACTION).length - 1;

  const frames: string[][] = [];
  let form: string[] = [];
  let position = 0;
  for (const { name, isEnd, attributes, start, end } of findTags(html)) {
    const around = [...(frames.at(-1) ?? []), ...form];
    if (HOLE.test(html.slice(position, start))) surrounding.push(...around);
    position = end;
    if (isEnd) {
      if (name === 'turbo-frame') frames.pop();
      if (name === 'form') form = [];
      continue;
    }

    const valuesOf = readAttributes(attributes);
    const actions = valuesOf(TURBO_ACTION).length;
    unread -= actions;
    if (name === 'turbo-frame') {
      frames.push([...valuesOf('id'), ...valuesOf('target')]);
      if (actions > 0) promoted.push(...valuesOf('id'));
      continue;
    }
    const isButton = name === 'button' || name === 'input';
    const named = attributes.includes(TURBO_FRAME) || actions > 0 ? valuesOf(TURBO_FRAME) : [];
    if (name === 'form') form = named;
    if (isButton) namedByButtons.push(...named);
    if (actions === 0) continue;
    promoted.push(...named, ...around);
    if (isButton && valuesOf('form').length > 0) promoted.push(VALUE);
    hasLooseAction ||= frames.length === 0;
    hasFormAction ||= name === 'form';
  }
  // Another template closes these.
  surrounding.push(...frames.flat(), ...form);
  if (unread > 0) promoted.push(VALUE);

  return {
    promoted: [...new Set(promoted)],
    hasLooseAction,
    surrounding: [...new Set(surrounding)],
    hasFormAction,
    namedByButtons: [...new Set(namedByButtons)],
  };
}
