import { csv } from '../../http/index.js';
import type { Locals } from '../../index.js';
import { toUtf8 } from '../../support/bytes.js';
import { nextTurn } from '../../support/promises.js';
import { formatCsvLine, withoutFormula } from '../../values/csv.js';
import { exporter } from '../../values/datum/export.js';
import { columnValue } from './cells.js';
import { BATCH_SIZE, type Batch, loadBatches } from './rows.js';
import { type Column, loadState, type TableOptions } from './state.js';

export interface TableCsvOptions {
  /** The page's, so that its search and filters find the same rows. */
  locals?: Locals;
  signal?: AbortSignal;
  /** Default: a comma. */
  delimiter?: string;
  /** How many rows to ask for at a time. Default: 1,000. */
  batchSize?: number;
}

const TURN_MS = 20;

/**
 * A download of every row that the table's search and filters match, in its order. The first batch
 * is loaded before it answers, and each further one when the reader is ready for it.
 *
 * @example
 * return tableCsv(orders(request.url), { locals, signal: request.signal, delimiter: ';' });
 */
export async function tableCsv<Row>(
  table: TableOptions<Row>,
  { locals: given, signal, delimiter, batchSize = BATCH_SIZE }: TableCsvOptions = {},
): Promise<Response> {
  if (!Number.isSafeInteger(batchSize) || batchSize < 1)
    throw new TypeError(`\`batchSize\` takes a whole number above 0, not ${batchSize}.`);
  if (delimiter !== undefined && !/^[^"\r\n]+$/.test(delimiter))
    throw new TypeError('`delimiter` takes text without quotes or line ends, such as ";".');
  // The caller may change its own while this streams.
  const locals = { ...given };
  const cancelled = new AbortController();
  const context = {
    locals,
    signal: signal ? AbortSignal.any([signal, cancelled.signal]) : cancelled.signal,
  };
  const state = await loadState(table, context);
  const columns = state.columns.filter(({ exported = true }) => exported);
  const write = exporter(locals);
  const batches = loadBatches(state, batchSize, context);
  const next = async () => (await batches.next()).value as Batch<Row>;
  const read = (column: Column<Row>, row: Row) => write(columnValue(column, row, locals));

  const first = await next();
  const records = first.rows.map((row) => columns.map((column) => read(column, row)));
  const start = await csv([columns.map(({ label }) => label), ...records], {
    bom: true,
    delimiter,
    download: true,
    name: `${table.label}.csv`,
  });
  if (first.isLast) return start;

  function format(row: Row): string {
    const toText = (column: Column<Row>): string => {
      const value = read(column, row);
      return typeof value === 'string' ? withoutFormula(value) : String(value);
    };
    return formatCsvLine(columns, toText, delimiter ?? ',');
  }
  let turnDue = 0;
  const body = new ReadableStream<Uint8Array>({
    start: async (controller) => controller.enqueue(new Uint8Array(await start.arrayBuffer())),
    async pull(controller) {
      // Rows that come at once, as SQLite's do, would otherwise keep the server from other requests.
      if (performance.now() > turnDue) {
        await nextTurn();
        turnDue = performance.now() + TURN_MS;
      }
      const { rows, isLast } = await next();
      if (rows.length > 0) controller.enqueue(toUtf8(rows.map(format).join('')));
      if (isLast) controller.close();
    },
    cancel: (reason) => cancelled.abort(reason),
  });
  const headers = new Headers(start.headers);
  headers.delete('content-length');
  return new Response(body, { headers });
}
