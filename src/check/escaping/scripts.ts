import type { ValueChoice } from '../../html/context/choose.js';
import { isJson, type Value, type Verdict } from './value.js';

/** What parses a string as HTML, in the DOM, jQuery and Alpine. */
const SINK =
  /(?:inner|outer|Adjacent|set|parse)HTML|srcdoc|x-html|v-html|\bwrite(?:ln)?\s*\(|createContextualFragment|parseFromString|\bhtml['"]?\s*[(:]|\.(?:(?:ap|pre)pend(?:To)?|after|before|replaceWith|wrap\w*)\s*\(/;

const AS_TEXT =
  /(?:\.(?:textContent|innerText|value|title|href)\s*\+?=|(?:\.(?:text|val|log)|\b(?:Number|parseInt|parseFloat|alert|confirm|fetch|getElementById))\s*\()\s*["'`][^"'`]*$/;

/** A `replace` of a reference is harmless when there is none, unlike these. */
const SEEKS_REFERENCE = /^["'`]\s*\.(?:split|indexOf|includes|match|search)\(.{1,8}&#?\w+;/;

export const hasSink = (source: string): boolean => SINK.test(source);

function asLiteral(value: Value, choice: ValueChoice): string {
  const { text, argument, before, after } = value;
  const isInAttribute = choice.wrapper !== 'code';
  if (isJson(value) && argument) {
    const fix =
      isInAttribute && choice.language === 'scriptValue'
        ? `JSON.parse('{{${text}}}')`
        : `{{${argument}}}, which will print JSON`;
    return `would be a string, and no longer an object. Write ${fix}.`;
  }
  if (choice.language === 'jsonValue') {
    return `would be printed as JSON, so text gets quotes. Write "{{${text}}}" for text, and pass a number or an object as it is.`;
  }
  if (isInAttribute && /(?:=\s*["']|javascript:|;)\s*$/.test(before) && /^\s*["';(]/.test(after)) {
    return `would be a string, and no longer run. Write the code in the template, as in save('{{id}}'), or {{{${text}}}} if it is trusted.`;
  }
  if (/(?:[=(,:[]|\breturn)\s*\[\s*$/.test(before) && /^\s*\]/.test(after)) {
    return `would be a list inside a list, if it is one. Write JSON.parse('[{{${text}}}]') for numbers, or drop the brackets when you set the option.`;
  }
  return `would be a literal, so "9.50" gets quotes. Write Number('{{${text}}}') for a number, '{{${text}}}' for text and '{{${text}}}' === 'true' for a boolean, and pass an object as it is.`;
}

function inString(value: Value, choice: ValueChoice, mayReachHtml: boolean): Verdict {
  const { text, name, isCall, argument, before, after } = value;
  if (isCall && /escape|slash|quot/i.test(name)) {
    return ['changes', `would be escaped twice. Drop the helper: {{${argument ?? 'value'}}}.`];
  }
  if (isJson(value) && (choice.wrapper === 'code' || choice.inMarkup)) {
    return [
      'changes',
      `would have its quotes escaped otherwise. In place of the whole string, and any JSON.parse of it, write {{${argument ?? 'object'}}}, which will print JSON.`,
    ];
  }
  if (choice.wrapper === 'code' && SEEKS_REFERENCE.test(after)) {
    return [
      'changes',
      'would hold characters where it holds references such as &quot;. Replace those first, and look for the character.',
    ];
  }
  const isText = choice.inMarkup || AS_TEXT.test(before);
  // A handler's references are decoded before it runs, so its strings hold the same text in both modes.
  if (
    choice.wrapper !== 'code' &&
    !isText &&
    hasSink(before.split(/\s[\w:@.-]+=["']/).at(-1) as string)
  )
    return ['raw', 'may reach the HTML parser as it is. Use textContent or .text().'];
  if (choice.wrapper !== 'code' || choice.inMarkup)
    return ['unsafe', 'can break out of its string.'];
  if (isText || !mayReachHtml) {
    return [
      'unsafe',
      'can break out of its string. Your script will get "<" for "&lt;", so keep it from innerHTML.',
    ];
  }
  return [
    'changes',
    `would no longer be escaped for HTML, and a script here writes HTML. Use textContent or .text(), or give the string its tag: '<span>{{${text}}}</span>'.`,
  ];
}

/** `mayReachHtml` says that some script near it hands strings to the HTML parser. */
export function inScript(value: Value, choice: ValueChoice, mayReachHtml: boolean): Verdict {
  switch (choice.language) {
    case 'scriptValue':
    case 'jsonValue':
      return ['changes', asLiteral(value, choice)];
    case 'scriptRegex':
      return [
        'changes',
        `would match literally. Write new RegExp('{{${value.text}}}') for a pattern.`,
      ];
    case 'scriptName':
      return /\.$/.test(value.before)
        ? ['changes', `would fail unless it is one name. Write ['{{${value.text}}}'] for the dot.`]
        : ['unsafe', 'can add code. Only letters, digits, _ and $ will pass.'];
    case 'scriptComment':
      return ['unsafe', 'can end its comment.'];
    default:
      return inString(value, choice, mayReachHtml);
  }
}
