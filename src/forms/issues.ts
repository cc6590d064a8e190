import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Reader } from '../support/words/index.js';
import { type FormIssue, messageFor, type Wording } from './messages.js';
import type { Unreadable } from './unreadable.js';

export function issuePath({ path = [] }: StandardSchemaV1.Issue): string[] {
  // VineJS gives a dotted string.
  if (typeof path === 'string') return path === '' ? [] : (path as string).split('.');
  return path.map((part) => String(typeof part === 'object' ? part.key : part));
}

function describe(issue: StandardSchemaV1.Issue, input: unknown): Omit<FormIssue, 'label'> {
  const keys = issuePath(issue);
  const value = keys.reduce((holder, key) => Object(holder)[key], input);
  const given = issue as unknown as Record<string, unknown>;
  const rule =
    value === undefined || value === null || value === ''
      ? 'required'
      : String(given.rule ?? given.code ?? given.type ?? '');
  return {
    path: keys.join('.'),
    rule,
    message: issue.message,
    details: { ...given, ...(given.meta as object) },
  };
}

export function collectErrors(
  issues: readonly StandardSchemaV1.Issue[],
  unreadable: Map<string, Unreadable>,
  input: unknown,
  wordings: Wording[],
  reader: Reader,
): Record<string, string[]> {
  const all = [
    ...[...unreadable].map(([path, found]) => ({
      path,
      rule: found.rule,
      message: found.messageFor(reader),
      details: found.details,
    })),
    ...issues.map((issue) => describe(issue, input)).filter(({ path }) => !unreadable.has(path)),
  ];
  const errors = new Map<string, Set<string>>();
  for (const issue of all)
    errors.set(
      issue.path,
      (errors.get(issue.path) ?? new Set()).add(messageFor(issue, wordings, reader)),
    );
  return Object.fromEntries([...errors].map(([path, messages]) => [path, [...messages]]));
}
