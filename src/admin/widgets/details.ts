import type { Renderable } from '../../index.js';
import {
  type Content,
  expectFailure,
  flattenContent,
  isLoading,
  loaded,
  readable,
  withContent,
} from '../content.js';

/** Beside other content `false` comes from a condition, but alone or among flags it is a value. */
function detailContent(value: Content): Content {
  const items = [value].flat();
  if (items.some(isLoading)) {
    expectFailure(value);
    return async (context) => detailContent(await loaded(value, context));
  }
  const areFlags = value === false || (items.includes(true) && items.includes(false));
  return readable(
    areFlags
      ? items.flatMap((item) => (item === false ? item : flattenContent(item)))
      : flattenContent(value),
    true,
  );
}

/** Labelled values. An empty one shows a dash, a boolean Yes or No, and a list has commas. */
export function Details(items: Record<string, Content>): Renderable {
  const rows = Object.entries(items).map(([label, value]) =>
    withContent(detailContent(value), { template: 'admin/detail', data: { label } }),
  );
  return withContent(rows, { name: 'Details', template: 'admin/details' });
}
