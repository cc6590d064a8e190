import { elementContent } from './content.js';
import { BREAKOUTS, INTEGRATION_POINTS, RAW_ELEMENTS } from './names.js';
import { inForeign, type State, textState } from './state.js';

const MAX_REGIONS = 8;

/** The state after a tag's `>`. In a client-side template, no element is raw. */
export function afterTag(state: State, isSelfClosing: boolean, inTemplate: boolean): State {
  const { tag } = state;
  if (state.isEndTag) return textState(afterEndTag(state));

  const foreign = BREAKOUTS.has(tag) ? state.foreign.replace(/[sm]+$/, '') : state.foreign;
  const isForeign = inForeign({ ...state, foreign });
  const opens = (region: string): State =>
    textState(isSelfClosing ? foreign : (foreign + region).slice(-MAX_REGIONS));

  if (tag === 'svg' || tag === 'math') return opens(tag[0] as string);
  if (isForeign && INTEGRATION_POINTS.has(tag) && tag.startsWith('m') === foreign.endsWith('m')) {
    return opens('h');
  }
  // SVG has scripts and styles too, though it parses their content as markup.
  const isRaw = isForeign
    ? (tag === 'script' || tag === 'style') && !isSelfClosing && foreign.endsWith('s')
    : RAW_ELEMENTS.has(tag);
  if (!isRaw || inTemplate) return textState(foreign);
  return {
    ...textState(foreign),
    mode: 'raw',
    tag,
    content: elementContent(tag, state.scriptType),
  };
}

function afterEndTag({ tag, foreign }: State): string {
  if (tag === 'svg' || tag === 'math') {
    const start = foreign.lastIndexOf(tag[0] as string);
    return start === -1 ? foreign : foreign.slice(0, start);
  }
  if (tag === 'p' || tag === 'br') return foreign.replace(/[sm]+$/, '');
  return INTEGRATION_POINTS.has(tag) ? foreign.replace(/h$/, '') : foreign;
}
