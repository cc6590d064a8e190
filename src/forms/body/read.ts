import { isObject } from '../../compose/validate.js';
import { messageOf } from '../../errors.js';
import { parameterOf } from '../../http/charset.js';
import { isRead } from '../../http/conditional.js';
import { concatBytes, toUtf8 } from '../../support/bytes.js';
import { truncate } from '../../values/text.js';
import { FormError } from '../form-error.js';
import { decodeDocument } from './charset.js';
import type { Budget } from './limits.js';
import { parseMultipart } from './multipart.js';
import { flattenParsed } from './parsed.js';
import type { Entry, Incoming } from './request.js';
import { parseUrlencoded } from './urlencoded.js';

const URLENCODED = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data';

/** Stops reading as soon as the body is known to be too large. */
async function readBytes(
  request: Incoming,
  limit: number,
  tooLarge: () => FormError,
): Promise<Uint8Array> {
  const { parsed } = request;
  if (Number(request.header('content-length')) > limit) throw tooLarge();
  const chunks: Uint8Array[] = [];
  let size = 0;
  const kept = parsed?.body as string | Uint8Array;
  const source = parsed
    ? [typeof kept === 'string' ? toUtf8(kept) : kept]
    : (request.stream() ?? []);
  try {
    for await (const chunk of source) {
      size += chunk.length;
      if (size > limit) break;
      chunks.push(chunk);
    }
  } catch (cause) {
    throw new FormError(400, `The body could not be read to its end: ${messageOf(cause)}`, {
      cause,
    });
  }
  if (size > limit) throw tooLarge();
  return concatBytes(chunks);
}

function checkedJson(value: unknown, budget: Budget, depth = 0): unknown {
  budget.checkDepth(depth);
  const members = typeof value === 'object' && value !== null ? Object.entries(value) : [];
  if (members.length === 0) {
    budget.spend('fields');
    return value;
  }
  if (!isObject(value)) return members.map(([, item]) => checkedJson(item, budget, depth + 1));
  const safe = members.filter(([key]) => key !== '__proto__');
  return Object.fromEntries(safe.map(([key, item]) => [key, checkedJson(item, budget, depth + 1)]));
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new FormError(400, `The body is not valid JSON: ${messageOf(cause)}`, { cause });
  }
}

/** Reads a request's fields, or its JSON, by its content type. */
export async function readBody(
  request: Incoming,
  budget: Budget,
): Promise<{ entries: Entry[] } | { json: unknown }> {
  const contentType = request.header('content-type') ?? '';
  const type = (contentType.split(';')[0] as string).trim().toLowerCase();
  const charset = parameterOf(contentType, 'charset');
  const isJson = /^application\/(?:.+\+)?json$/.test(type);
  const { parsed } = request;
  const { bytes, fileBytes } = budget.limits;

  const fromQuery = (): { entries: Entry[] } => {
    budget.spend('bytes', request.query.length);
    return { entries: parseUrlencoded(toUtf8(request.query), undefined, budget) };
  };
  if (isRead(request.method)) return fromQuery();
  if (!isJson && type !== URLENCODED && type !== MULTIPART) {
    const unsupported = new FormError(
      415,
      `A form is ${URLENCODED}, ${MULTIPART} or JSON, not "${type.slice(0, 80)}".`,
    );
    if (type !== '' || parsed?.body) throw unsupported;
    if (!parsed) await readBytes(request, 0, () => unsupported);
    return fromQuery();
  }

  const isRaw =
    !parsed || parsed.body instanceof Uint8Array || (typeof parsed.body === 'string' && !isJson);
  const isMultipart = type === MULTIPART;
  const tooLarge = (): FormError => budget.exceeded(isMultipart ? 'fileBytes' : 'bytes');
  const limit = isMultipart ? bytes + fileBytes : bytes;
  if (!isRaw) {
    if (Number(request.header('content-length')) > limit) throw tooLarge();
    if (parsed.body === undefined && request.header('content-length') !== '0') {
      throw new TypeError("The request's body has already been read, and was not kept in `body`.");
    }
    return isJson
      ? { json: checkedJson(parsed.body, budget) }
      : { entries: await flattenParsed(parsed, budget) };
  }

  const encoding = request.header('content-encoding') ?? 'identity';
  if (!parsed && encoding !== 'identity')
    throw new FormError(415, `Content-Encoding "${truncate(encoding, 80)}" is not supported.`);
  const body = await readBytes(request, limit, tooLarge);
  if (isJson) return { json: checkedJson(parseJson(decodeDocument(body, charset)), budget) };
  // htmx sends a DELETE's fields in the URL.
  if (body.length === 0 && request.method === 'DELETE') return fromQuery();
  const entries = isMultipart
    ? parseMultipart(body, contentType, budget)
    : parseUrlencoded(body, charset, budget);
  return { entries };
}
