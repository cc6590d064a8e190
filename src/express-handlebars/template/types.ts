import type Handlebars from 'handlebars';

/** An instance's options that are ours. */
export interface Mode {
  readonly escaping: 'contextual' | 'html';
  readonly urlSchemes: readonly string[];
  warnOnce(message: string): void;
}

/** What a template is compiled with. */
export interface Environment extends Mode {
  readonly handlebars: typeof Handlebars;
  readonly compilerOptions: CompileOptions;
}

export type Bag = Record<string, unknown>;

/** The second argument of a template function. Handlebars adds `partial` and `hooks` for a partial. */
export interface CallOptions {
  data?: Bag | undefined;
  helpers?: Bag | undefined;
  partials?: Bag | undefined;
  partial?: boolean;
  hooks?: Bag;
  [option: string]: unknown;
}

export type TemplateFunction = (context?: unknown, options?: CallOptions) => string;
