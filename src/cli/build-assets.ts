import { isUtf8 } from 'node:buffer';
import { join } from 'node:path';
import { hashedName } from '../assets/catalog.js';
import type { AssetFolders } from '../loader/assets.js';
import type { BuiltAsset } from '../runtime/build.js';
import { isSafeName } from '../support/safe-names.js';

const filesOf = (folders: AssetFolders): { name: string; hash: string; bytes: Buffer }[] =>
  folders
    .names()
    .filter(isSafeName)
    .map((name) => ({
      name,
      hash: folders.hashOf(name) as string,
      bytes: Buffer.from(folders.bytesOf(name) as Uint8Array),
    }));

/** Every asset's hash, and the content of those with at most `limit` bytes. */
export function builtAssets(folders: AssetFolders, limit: number): BuiltAsset[] {
  return filesOf(folders).map(({ name, hash, bytes }) => {
    if (bytes.length > limit) return { name, hash };
    return isUtf8(bytes)
      ? { name, hash, text: bytes.toString() }
      : { name, hash, base64: bytes.toString('base64') };
  });
}

/** Each asset under its hashed name, for pages, and its plain one, for a style's `url()` or a script's `import`. */
export function assetCopies(folders: AssetFolders, dir: string): [file: string, Uint8Array][] {
  return filesOf(folders).flatMap(({ name, hash, bytes }) => [
    [join(dir, hashedName(name, hash)), bytes],
    [join(dir, name), bytes],
  ]);
}
