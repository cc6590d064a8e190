import type { Choice, NameChoice, ValueChoice } from '../../html/context/choose.js';
import type { Place } from '../../html/context/place.js';
import { awaitsValue, innermost } from '../../html/context/state.js';
import { inScript } from './scripts.js';
import { inUrl, type UrlPart } from './urls.js';
import { isJson, isPlainNumber, type Value, type Verdict } from './value.js';

const TAKES_URL =
  /(?:background|image|mask|cursor|content|src|filter|list-style|clip-path|--[\w-]+)\s*:[^:]*$/i;

function inStyle({ text, name, before, after }: Value): Verdict {
  const declaration = before.split(/[;{}]|style\s*=\s*["']|<style[^>]*>/i).at(-1) as string;
  const isInName = /[#.a-z-]$/i.test(declaration) || /^[\w-]*\s*:/.test(after);
  if (!declaration.includes(':') && !isInName) {
    return [
      'changes',
      `would become "invalid" if it holds declarations. Write each property out, as in color: {{color}}, or {{{${text}}}} if it is trusted.`,
    ];
  }
  if (TAKES_URL.test(declaration) && !/colou?r/i.test(name + declaration)) {
    return [
      'changes',
      'would become "invalid" if it holds a url(). Write url(\'{{address}}\') in the template.',
    ];
  }
  return ['unsafe', 'can add declarations.'];
}

function inName({ text, before }: Value, choice: NameChoice): Verdict {
  if (choice.name === 'tag' && /<\/?$/.test(before)) {
    return [
      'changes',
      'would fail unless it names an ordinary tag. Choose between written-out tags with #if, or write &lt; if this is no tag.',
    ];
  }
  if (choice.mustEndName || !/[a-z-]$/i.test(before)) {
    return [
      'changes',
      `would be read as attributes, and fail unless they are harmless. Write them out, as in {{#if on}}selected{{/if}}, or {{{${text}}}} if it is trusted.`,
    ];
  }
  return ['unsafe', 'can add attributes. Only part of a name will pass.'];
}

function urlPartAt(place: Place, { language }: ValueChoice, before: string): UrlPart {
  const prefixes = place.states
    .map(innermost)
    .map(({ content }) => 'prefix' in content && content.prefix);
  if (/Query$/.test(language) || prefixes.includes('?')) return 'query';
  if (/^(?:url(?:Start|Joined|s|sEntry)|styleUrl)$/.test(language) || prefixes.includes(''))
    return 'start';
  return /\/\/[^/\s"']*$/.test(before) ? 'host' : 'path';
}

const addQuotes = (tag: string): Verdict => [
  'changes',
  `has no quotes, so a space or an empty value would be read otherwise. Put the attribute's value in quotes: "${tag}".`,
];

function asRaw({ text, name }: Value, place: Place): Verdict {
  if (place.states.some(awaitsValue)) return addQuotes(`{{{${text}}}}`);
  if (name === 'body' && text === name && place.isText) return undefined;
  const isInScript = place.states.some(({ content }) => content.kind === 'script');
  const fix = isInScript
    ? ' For JSON, once escaping is by context, pass the object and write {{object}}, with no helper, quotes or JSON.parse.'
    : '';
  return ['raw', `is printed as it is, so it must never hold a user's text.${fix}`];
}

/** What turning on escaping by context does to one value. One that is raw has no `choice`. */
export function judge(
  value: Value,
  place: Place,
  choice: Choice | undefined,
  mayReachHtml: boolean,
): Verdict {
  if (choice === undefined) return asRaw(value, place);
  if ('name' in choice) return inName(value, choice);
  if (isPlainNumber(value) && choice.language !== 'scriptRegex') return undefined;
  const { language, wrapper, allowImages } = choice;
  if (wrapper === 'unquoted') return addQuotes(`{{${value.text}}}`);
  if (language === 'text') return undefined;
  if (language === 'document') {
    return [
      'changes',
      'would be text in the inner document, and no longer HTML. Serve that document from a URL, and write src="{{url}}".',
    ];
  }
  if (/url/i.test(language))
    return inUrl(value, urlPartAt(place, choice, value.before), allowImages);
  if (language.startsWith('style') && isJson(value))
    return [
      'changes',
      `would keep its quotes. Write them in the template: "{{${value.argument ?? 'text'}}}".`,
    ];
  if (language === 'styleString') return ['unsafe', 'can break out of its string.'];
  return language.startsWith('style') ? inStyle(value) : inScript(value, choice, mayReachHtml);
}
