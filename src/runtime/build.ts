import type { GeneratedCode, Settings } from './library.js';
import type { TemplateInfo } from './types.js';

// What `renderables build` writes. It is read only by the version that wrote it.

export interface BuiltTemplate extends TemplateInfo {
  /** Its other names. */
  readonly aliases?: readonly string[] | undefined;
  readonly code: ReadonlyArray<readonly [block: number, placeKey: string, code: GeneratedCode]>;
}

/** With neither `text` nor `base64`, the file is served from elsewhere. */
export interface BuiltAsset {
  readonly name: string;
  readonly hash: string;
  readonly text?: string | undefined;
  readonly base64?: string | undefined;
}

export interface Build {
  readonly version: string;
  readonly settings: Omit<Settings, 'helpers' | 'components'> & {
    readonly helpers: readonly string[];
  };
  readonly templates: readonly BuiltTemplate[];
  readonly assets?: { readonly url: string; readonly files: readonly BuiltAsset[] };
  /** The client's script, for streamed pages. */
  readonly client: string;
}
