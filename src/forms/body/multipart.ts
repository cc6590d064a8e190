import { parameterOf } from '../../http/charset.js';
import { fromLatin1, toLatin1 } from '../../support/bytes.js';
import { decodeField, MAX_CHARSET } from './charset.js';
import type { Budget } from './limits.js';
import { malformed, type Part, splitParts } from './multipart-parts.js';
import type { Entry } from './request.js';

/** A name in a header, whose bytes are still to be decoded. */
interface RawName {
  readonly bytes: Uint8Array;
  readonly charset: string | undefined;
}

/** A header's parameter. Browsers write a quote or a line end in a name as %22, %0D or %0A. */
function findName(disposition: string, key: string): RawName | undefined {
  const [, charset, encoded] =
    /^([\w-]+)'[\w-]*'(.*)$/.exec(parameterOf(disposition, `${key}*`) ?? '') ?? [];
  const text = encoded ?? parameterOf(disposition, key);
  if (text === undefined) return undefined;
  const escapes = encoded === undefined ? /%(22|0D|0A)/g : /%([\da-f]{2})/gi;
  const bytes = text.replace(escapes, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  return { bytes: toLatin1(bytes), charset };
}

function describePart({ disposition, type = '', content }: Part) {
  const name = findName(disposition, 'name');
  if (name === undefined) throw malformed('a part has no name');
  const filename = findName(disposition, 'filename');
  const isFile = filename !== undefined || type === 'application/octet-stream';
  return { name, filename, isFile, type, content };
}

export function parseMultipart(bytes: Uint8Array, contentType: string, budget: Budget): Entry[] {
  const boundary = parameterOf(contentType, 'boundary');
  if (!boundary) throw malformed('its Content-Type has no boundary');
  const parts = splitParts(bytes, boundary, budget).map(describePart);
  const fileBytes = parts.reduce((sum, part) => sum + (part.isFile ? part.content.length : 0), 0);
  budget.spend('fileBytes', fileBytes);
  // Headers, boundaries and what stands around the parts count too.
  budget.spend('bytes', bytes.length - fileBytes);

  const declared = parts.find(({ name }) => fromLatin1(name.bytes) === '_charset_')?.content;
  const charset =
    parameterOf(contentType, 'charset') ??
    (declared && fromLatin1(declared.subarray(0, MAX_CHARSET + 1)));
  const decodeName = (raw: RawName | undefined): string =>
    raw?.bytes.length ? decodeField(raw.bytes, raw.charset ?? charset) : '';

  return parts.flatMap(({ isFile, type, content, ...raw }): Entry[] => {
    const [name, filename] = [decodeName(raw.name), decodeName(raw.filename)];
    if (isFile && (filename || content.length > 0)) {
      budget.spend('files');
      return [[name, uploadedFile(content, filename, type)]];
    }
    budget.spendField(name);
    // A file input with nothing chosen gives no entry.
    return isFile ? [] : [[name, decodeField(content, parameterOf(type, 'charset') ?? charset)]];
  });
}

/** Some clients send a whole path, and a hostile one sends `../`. */
export function uploadedFile(content: Uint8Array | Blob, filename = '', type = ''): File {
  const name = filename.replace(/^.*[/\\]/s, '').replace(/^\.\.?$|[\0-\x1f]/g, '');
  return new File([content], name, { type });
}
