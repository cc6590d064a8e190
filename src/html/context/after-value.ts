import { UNKNOWN_TYPE } from './content.js';
import { betweenAttributes, openValue } from './html.js';
import { isKeyword, type ScriptState, settleSlash } from './script.js';
import type { Content, State } from './state.js';

/** Whether a value here is part of a name, as in `chart{{id}}`, `app.{{section}}` or `var {{name}}`. */
export const continuesName = ({ mode, word, last }: ScriptState): boolean =>
  mode === 'code' && (word === '' ? last === 'dot' || last === 'declare' : !isKeyword(word));

/** The states that an escaped value can leave behind, counting the empty value. */
export function afterValue(state: State): State[] {
  switch (state.mode) {
    case 'text':
      return [state];
    case 'tagOpen':
    case 'tagName':
      return [{ ...state, mode: 'tagName', isDynamic: true }];
    case 'beforeName':
    case 'afterName':
      return [{ ...betweenAttributes(state), mode: 'name', isDynamic: true }];
    case 'name':
      return [{ ...state, isDynamic: true }];
    case 'beforeValue':
      return [state, ...afterValue(openValue(state, ''))];
    case 'declaration':
      return [{ ...state, mode: 'bogusComment', tail: '' }];
    default:
      return contentAfterValue(state.content).flatMap((content) => [
        { ...state, content },
        { ...state, content, tail: '' },
      ]);
  }
}

function contentAfterValue(content: Content): Content[] {
  switch (content.kind) {
    case 'plain':
      return [content];
    case 'type':
      return [{ kind: 'type', text: UNKNOWN_TYPE }];
    case 'script':
    case 'json':
    case 'scriptUrl':
      return scriptAfterValue(settleSlash(content.script)).map((script) => ({
        ...content,
        script,
      }));
    case 'style':
      return [content, { ...content, style: { ...content.style, pending: '' } }];
    case 'document':
    case 'template':
      return afterValue(content.inner).map((inner) => ({ ...content, inner }));
    default: {
      const { kind, prefix, onlyValues } = content;
      if (prefix === '?' || prefix === '/_') return [content];
      if (prefix === '' || onlyValues) return [{ kind, prefix: undefined, onlyValues: true }];
      return [{ kind, prefix: undefined }];
    }
  }
}

function scriptAfterValue(script: ScriptState): ScriptState[] {
  if (script.mode !== 'code') return [script, { ...script, pending: '' }];
  return [
    continuesName(script) ? { ...script, word: '_' } : { ...script, word: '', last: 'value' },
  ];
}

/** The states after markup that the compiler cannot see, but that closes what it opens. */
export function afterUnseen(state: State): State[] {
  const states = [state, ...afterValue(state)];
  const { content } = state;
  if ('script' in content && content.script.mode === 'code') {
    const script: ScriptState = { ...content.script, pending: '', word: '', last: 'statement' };
    states.push({ ...state, content: { ...content, script } });
  } else if ('prefix' in content) {
    states.push({ ...state, content: { kind: content.kind, prefix: undefined } });
  }
  return states;
}
