import { parameterOf } from '../../http/charset.js';
import { fromLatin1, toLatin1 } from '../../support/bytes.js';
import { decodeText } from './charset.js';
import type { Budget } from './limits.js';
import { malformed, splitParts } from './multipart-parts.js';
import type { Entry } from './request.js';

/** A header's parameter. Browsers write a quote or a line end in a name as %22, %0D or %0A. */
function nameIn(disposition: string, key: string, charset: string | undefined): string | undefined {
  const [, ownCharset, encoded] =
    /^([\w-]+)'[\w-]*'(.*)$/.exec(parameterOf(disposition, `${key}*`) ?? '') ?? [];
  const text = encoded ?? parameterOf(disposition, key);
  const escapes = encoded === undefined ? /%(22|0D|0A)/g : /%([\da-f]{2})/gi;
  const bytes = text?.replace(escapes, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  return bytes && decodeText(toLatin1(bytes), ownCharset ?? charset);
}

export function parseMultipart(bytes: Uint8Array, contentType: string, budget: Budget): Entry[] {
  const boundary = parameterOf(contentType, 'boundary');
  if (!boundary) throw malformed('its Content-Type has no boundary');
  const parts = splitParts(bytes, boundary, budget);
  const declared = parts.find(
    ({ disposition }) => parameterOf(disposition, 'name') === '_charset_',
  );
  const charset = parameterOf(contentType, 'charset') ?? (declared && fromLatin1(declared.content));

  return parts.flatMap(({ disposition, type = '', content }): Entry[] => {
    const name = nameIn(disposition, 'name', charset);
    if (name === undefined) throw malformed('a part has no name');
    const filename = nameIn(disposition, 'filename', charset);
    const isFile = filename !== undefined || type === 'application/octet-stream';
    // A file input with nothing chosen.
    const isEmptyInput = isFile && !filename && content.length === 0;
    if (isFile && !isEmptyInput) budget.spend('files');
    else budget.spendField(name);
    budget.spend('bytes', name.length);
    budget.spend(isFile ? 'fileBytes' : 'bytes', content.length);
    if (isEmptyInput) return [];
    if (isFile) return [[name, uploadedFile(content, filename, type)]];
    return [[name, decodeText(content, parameterOf(type, 'charset') ?? charset)]];
  });
}

/** Some clients send a whole path, and a hostile one sends `../`. */
export function uploadedFile(content: Uint8Array | Blob, filename = '', type = ''): File {
  const name = filename.replace(/^.*[/\\]/s, '').replace(/^\.\.?$|[\0-\x1f]/g, '');
  return new File([content], name, { type });
}
