import { Dicer } from '@fastify/busboy';
import { parameterOf } from '../http/charset.js';
import { decodeText } from './charset.js';
import type { Entry } from './fields.js';
import { FormError } from './form-error.js';
import type { Budget } from './limits.js';

interface Part {
  disposition: string;
  type: string | undefined;
  chunks: Buffer[];
}

const malformed = (problem: string, cause?: unknown): FormError =>
  new FormError(400, `The multipart body is malformed: ${problem}.`, { cause });

const SLICE = 64 * 1024;

/** Dicer, rather than Busboy on top of it, since only that gives each field's bytes undecoded. */
function split(bytes: Buffer, boundary: string, budget: Budget): Promise<Part[]> {
  return new Promise((resolve, reject) => {
    const parts: Part[] = [];
    const isTooMany = (): boolean => parts.length > budget.limits.fields + budget.limits.files;
    const fail = (cause: unknown): void =>
      reject(malformed('it ends early, or a part has no headers', cause));
    const dicer = new Dicer({ boundary });
    dicer.on('error', fail).on('finish', () => resolve(parts));
    dicer.on('part', (stream) => {
      const part: Part = { disposition: '', type: undefined, chunks: [] };
      parts.push(part);
      stream.on('header', (header) => {
        const headers = header as Record<string, string[] | undefined>;
        part.disposition = headers['content-disposition']?.[0] ?? '';
        part.type = headers['content-type']?.[0];
      });
      stream.on('data', (chunk: Buffer) => part.chunks.push(chunk)).on('error', fail);
    });
    const writeFrom = (start: number): void => {
      if (isTooMany()) reject(budget.exceeded('fields'));
      else if (start + SLICE >= bytes.length) dicer.end(bytes.subarray(start));
      else dicer.write(bytes.subarray(start, start + SLICE), () => writeFrom(start + SLICE));
    };
    writeFrom(0);
  });
}

/** A header's parameter. Browsers write a quote or a line end in a name as %22, %0D or %0A. */
function nameIn(disposition: string, key: string, charset: string | undefined): string | undefined {
  const [, ownCharset, encoded] =
    /^([\w-]+)'[\w-]*'(.*)$/.exec(parameterOf(disposition, `${key}*`) ?? '') ?? [];
  const text = encoded ?? parameterOf(disposition, key);
  const escapes = encoded === undefined ? /%(22|0D|0A)/g : /%([\da-f]{2})/gi;
  const bytes = text?.replace(escapes, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  return bytes && decodeText(Buffer.from(bytes, 'latin1'), ownCharset ?? charset);
}

export async function parseMultipart(
  bytes: Buffer,
  contentType: string,
  budget: Budget,
): Promise<Entry[]> {
  const boundary = parameterOf(contentType, 'boundary');
  if (!boundary) throw malformed('its Content-Type has no boundary');
  // What a browser sends for a form without fields.
  if (bytes.length < boundary.length + 10 && bytes.toString().trim() === `--${boundary}--`)
    return [];
  const parts = await split(bytes, boundary, budget);
  const declared = parts.find(
    ({ disposition }) => parameterOf(disposition, 'name') === '_charset_',
  );
  const charset =
    parameterOf(contentType, 'charset') ?? (declared && Buffer.concat(declared.chunks).toString());

  return parts.flatMap(({ disposition, type = '', chunks }): Entry[] => {
    const name = nameIn(disposition, 'name', charset);
    if (name === undefined) throw malformed('a part has no name');
    const content = Buffer.concat(chunks);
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
