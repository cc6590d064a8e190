import { isObject } from '../../compose/validate.js';
import { decodeAs } from '../../http/charset.js';
import { toLatin1, toUtf8 } from '../../support/bytes.js';
import { nodeBuiltIn } from '../../support/node-built-in.js';
import type { Budget } from './limits.js';
import { uploadedFile } from './multipart.js';
import type { Entry, Incoming } from './request.js';

interface MulterFile {
  fieldname: string;
  originalname: string;
  mimetype: string;
  buffer?: Uint8Array;
  path: string;
}

interface FastifyPart {
  value?: unknown;
  filename?: string;
  mimetype: string;
  toBuffer?(): Promise<Uint8Array>;
}

/** Turns what Express's, Multer's, Fastify's or Hono's parsers made of a form back into its entries. */
export async function flattenParsed(
  { body, file, files }: NonNullable<Incoming['parsed']>,
  budget: Budget,
): Promise<Entry[]> {
  const entries: Entry[] = [];

  function addFile(name: string, upload: File): void {
    if (upload.size === 0 && upload.name === '') return;
    budget.spend('files');
    budget.spend('bytes', name.length + upload.name.length + upload.type.length);
    budget.spend('fileBytes', upload.size);
    entries.push([name, upload]);
  }

  async function add(name: string, value: unknown, depth: number): Promise<void> {
    budget.checkDepth(depth);
    if (value instanceof Uint8Array) return addFile(name, uploadedFile(value));
    if (value instanceof File) return addFile(name, uploadedFile(value, value.name, value.type));
    if (Array.isArray(value)) {
      for (const [index, item] of value.entries()) {
        const isLeaf = typeof item === 'string' || isPart(item);
        await add(
          isLeaf && value.length > 1 ? name : `${name.replace(/\[\]$/, '')}[${index}]`,
          item,
          isLeaf ? depth : depth + 1,
        );
      }
    } else if (isPart(value)) {
      if (value.toBuffer)
        addFile(name, uploadedFile(await value.toBuffer(), value.filename, value.mimetype));
      else await add(name, value.value, depth);
    } else if (isObject(value)) {
      for (const [key, item] of Object.entries(value))
        await add(name ? `${name}[${key}]` : key, item, depth + 1);
    } else if (value !== undefined && value !== null) {
      budget.spendField(name);
      budget.spend('bytes', name.length + toUtf8(String(value)).length);
      entries.push([name, String(value)]);
    }
  }

  if (body instanceof FormData) for (const [name, value] of body) await add(name, value, 0);
  else await add('', body, 0);
  for (const upload of [file ?? [], ...Object.values(files ?? {})].flat() as MulterFile[]) {
    if (typeof upload.fieldname !== 'string') continue;
    addFile(
      upload.fieldname,
      uploadedFile(
        upload.buffer ?? (await nodeBuiltIn('fs').openAsBlob(upload.path)),
        asUtf8(upload.originalname),
        upload.mimetype,
      ),
    );
  }
  return entries;
}

/** Multer reads a file's name as Latin-1, though browsers send UTF-8. */
function asUtf8(name: string): string {
  try {
    return /[^\0-\xff]/.test(name) ? name : decodeAs(toLatin1(name), 'utf-8', true);
  } catch {
    return name;
  }
}

/** @fastify/multipart's parts point back at the body, which no sent data can. */
function isPart(value: unknown): value is FastifyPart {
  if (!isObject(value) || !isObject(value.fields) || typeof value.fieldname !== 'string')
    return false;
  return [value.fields[value.fieldname]].flat().includes(value);
}
