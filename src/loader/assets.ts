import { type AssetFiles, HASH_LENGTH } from '../assets/catalog.js';
import { CLIENT } from '../assets/client.js';
import { toUtf8 } from '../support/bytes.js';
import { digest } from '../support/digest.js';
import { nodeBuiltIn } from '../support/node-built-in.js';
import { type Roots, readFile } from './roots.js';

let stripped: string | undefined;

/** The client without its comments and indents. */
export function inlineClient(): string {
  stripped ??= CLIENT_SOURCE.replace(/^\s*(?:\/\/.*\n\s*|\/\*\*[\s\S]*?\*\/\s*)*/gm, '');
  return stripped;
}

const ownFile = (name: string): Uint8Array | undefined =>
  name === CLIENT ? toUtf8(CLIENT_SOURCE) : undefined;

/** The files below some folders, and then the client. */
export class AssetFolders implements AssetFiles {
  constructor(readonly roots: Roots) {}

  bytesOf(name: string): Uint8Array | undefined {
    const file = this.roots.find(name);
    return file === undefined ? ownFile(name) : readFile(file);
  }

  hashOf(name: string): string | undefined {
    const bytes = this.bytesOf(name);
    return bytes && digest(bytes).slice(0, HASH_LENGTH);
  }

  async read(name: string): Promise<Uint8Array | undefined> {
    const file = this.roots.find(name);
    if (file === undefined) return ownFile(name);
    const { promises } = nodeBuiltIn('fs');
    return promises.readFile(file).catch(() => undefined);
  }

  names(): string[] {
    return [...new Set([...this.roots.list(), CLIENT])];
  }

  advice(): string {
    return `Add it below ${this.roots.describe() || 'one of `assets.dirs`'}.`;
  }
}
