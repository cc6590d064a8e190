import type { StandardSchemaV1 } from '@standard-schema/spec';
import { FormError, type FormOptions, parseForm } from '../../forms/index.js';
import type { Locals } from '../../index.js';
import { scalarText } from '../scalar.js';
import { BATCH_SIZE, loadBatches } from './rows.js';
import { type Bulk, cellValue, loadState, type TableOptions, type TableQuery } from './state.js';

export function rowKey<Row>({ key }: Bulk<Row>, row: Row): string {
  const text = scalarText(typeof key === 'function' ? key(row) : cellValue({ key }, row));
  if (text !== null) return text;
  throw new TypeError('`bulk.key` must name a field that every row has, or give each row a key.');
}

export const bulkFormId = (tableId: string): string => `${tableId}-bulk`;

/** What a person chose to do, and to which rows. */
export interface BulkPost<Row> {
  /** The key of one of the table's actions. */
  action: string;
  /** They chose all the rows that match `query`. `keys` is then empty. */
  all: boolean;
  /** The keys of the ticked rows, which may be none. Anyone can post any key. */
  keys: string[];
  query: TableQuery;
  /** The chosen rows, among those that the table gives for `query`. It reads all of those to find them. */
  rows(): Promise<Row[]>;
  /** Hidden fields that post the same choice again, for a page of your own that asks first. */
  fields: Record<string, string>;
}

const ANY_FORM: StandardSchemaV1 = {
  '~standard': { version: 1, vendor: 'renderables', validate: (value) => ({ value }) },
};

/** Beside the ticks of one page. */
const OTHER_FIELDS = 1000;

function keysIn(field: unknown): string[] {
  try {
    const keys = typeof field === 'string' ? JSON.parse(field) : undefined;
    if (Array.isArray(keys) && keys.every((key) => typeof key === 'string')) return keys;
  } catch {
    // It is refused below.
  }
  throw new FormError(400, 'The field `_keys` must hold a JSON list of texts.');
}

/**
 * Reads the post of a table's bulk action. Give the table the request's URL. It rejects with a
 * `FormError` if the post is cross-site or names no action of the table.
 *
 * @example
 * const post = await readBulk(request, orders(request.url), { locals });
 * if (post.action === 'ship') await ship(await post.rows());
 */
export async function readBulk<Row>(
  request: Parameters<typeof parseForm>[0],
  table: TableOptions<Row>,
  {
    locals = {},
    signal = new AbortController().signal,
    trustedOrigins,
    limits,
  }: { locals?: Locals; signal?: AbortSignal } & Pick<
    FormOptions,
    'trustedOrigins' | 'limits'
  > = {},
): Promise<BulkPost<Row>> {
  const { bulk, pageSize = 0 } = table;
  if (!bulk) throw new TypeError(`The table "${table.id}" has no \`bulk\` to read.`);
  const { method = 'GET' } = 'method' in request ? request : 'raw' in request ? request.raw : {};
  // A link on any site could otherwise act, since a query is read without asking where it came from.
  if (/^(?:GET|HEAD|OPTIONS)$/i.test(method))
    throw new FormError(400, 'A bulk action must be posted.');
  const { values } = await parseForm(request, ANY_FORM, {
    trustedOrigins,
    limits: { fields: pageSize + OTHER_FIELDS, ...limits },
  });
  const action = bulk.actions.find(({ key }) => key === values._action)?.key;
  if (action === undefined)
    throw new FormError(400, "The field `_action` must name one of the table's actions.");
  const all = values._all === 'on';
  const ticked = new Set(all ? [] : [values._keys ?? []].flat().flatMap(keysIn));
  const context = { locals: { ...locals }, signal };
  const state = await loadState(table, context);
  const ignored = state.filters.find(({ isIgnored }) => isIgnored);
  if (all && ignored) {
    const reason = `The filter "${ignored.filter.label}" does not offer that choice, so more rows would match than were meant.`;
    throw new FormError(400, reason);
  }
  const keys = [...ticked];
  return {
    action,
    all,
    keys,
    query: state.query,
    fields: { _action: action, ...(all ? { _all: 'on' } : { _keys: JSON.stringify(keys) }) },
    async rows() {
      const chosen: Row[] = [];
      if (!all && ticked.size === 0) return chosen;
      for await (const { rows } of loadBatches(state, BATCH_SIZE, context))
        for (const row of rows) if (all || ticked.has(rowKey(bulk, row))) chosen.push(row);
      return chosen;
    },
  };
}
