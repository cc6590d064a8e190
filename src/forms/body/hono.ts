import { messageOf } from '../../errors.js';
import { FormError } from '../form-error.js';

/** Hono's `c.req`, which keeps a body in the shape that it was first read in. */
interface HonoRequest {
  readonly raw: Request;
  readonly bodyCache: object;
  arrayBuffer(): Promise<ArrayBuffer>;
  formData(): Promise<FormData>;
  text(): Promise<string>;
}

/** What a decoder leaves in place of bytes that are not UTF-8. */
const REPLACEMENT = '\ufffd';

export const hasKeptBody = (request: object): request is HonoRequest =>
  'bodyCache' in request && Object.keys(Object(request.bodyCache)).length > 0;

const lostBytes = (method: string): FormError =>
  new FormError(
    400,
    `The body is not all UTF-8, and \`c.req.${method}()\` has lost the rest. Call \`parseForm\` or \`c.req.parseBody()\` in its place.`,
  );

/** Awaited, not chained: after its validator, Hono 4.0 gives the body itself and not a promise. */
async function readOrRefuse<Body>(reading: Promise<Body>): Promise<Body> {
  try {
    return await reading;
  } catch (cause) {
    throw new FormError(400, `The body could not be read: ${messageOf(cause)}`, { cause });
  }
}

/** The body that Hono has read: its bytes where they were kept, or else its fields. */
export async function keptBody(request: HonoRequest): Promise<Uint8Array | FormData> {
  const [shape] = Object.keys(request.bodyCache);
  if (shape === 'formData') {
    const form = await readOrRefuse(request.formData());
    if ([...form].flat().some((part) => typeof part === 'string' && part.includes(REPLACEMENT)))
      throw lostBytes(shape);
    return form;
  }
  const bytes = new Uint8Array(await readOrRefuse(request.arrayBuffer()));
  const isDecoded = shape === 'text' || shape === 'json';
  // If the length is as sent, the sender wrote that character.
  const isAsSent = bytes.length === Number(request.raw.headers.get('content-length'));
  if (isDecoded && !isAsSent && (await request.text()).includes(REPLACEMENT))
    throw lostBytes('text');
  return bytes;
}
