import type { Write } from '../code/code.js';
import type { Reader } from './reader.js';
import type { Evaluation, Scope } from './scope.js';
import { addition, later, list, tuple, type Value } from './value.js';

/** What a write adds to the value at its root, or to the one `skipped` keys below that. */
export function changeOf(
  evaluation: Evaluation,
  reader: Reader,
  { how, path, values }: Write,
  scope: Scope,
  skipped = 0,
): Value {
  const given = (): Value => evaluation.itemsOf(values, scope);
  const changes: Record<Write['how'], () => Value> = {
    assign: given,
    push: () => list(given),
    set: () => list(() => tuple(...values.map((node) => evaluation.value(node, scope))), true),
    merge() {
      const merged = reader.merged([later(given)]);
      return [
        { ...merged, field: (key) => ({ ...merged.field(key), lacks: false }), isAddition: true },
      ];
    },
  };
  return path
    .slice(skipped)
    .reduceRight(
      (value, key) =>
        key === undefined ? addition([], { value, open: 'dynamic' }) : addition([[key, value]]),
      changes[how](),
    );
}
