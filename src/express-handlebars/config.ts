import Handlebars from 'handlebars';
import { checkOptions } from '../engine/options.js';
import { kindOf, RenderError } from '../errors.js';
import { foreignOption, isOrdinary } from './template/handlebars.js';
import type { Mode } from './template/types.js';
import type { ConfigOptions, PartialsDir, PartialsFolder } from './types.js';
import { warningsOnce } from './warnings.js';

export const DEFAULTS = {
  handlebars: Handlebars,
  extname: '.handlebars',
  encoding: 'utf8',
  layoutsDir: undefined,
  partialsDir: undefined,
  defaultLayout: 'main',
  helpers: undefined,
  compilerOptions: undefined,
  runtimeOptions: undefined,
};

const refuse = (reason: string): RenderError => new RenderError('INVALID_OPTION', reason);

export function partialsFolders(partialsDir: PartialsDir | undefined): PartialsFolder[] {
  return (partialsDir === undefined ? [] : [partialsDir].flat()).map((given) => {
    const folder = typeof given === 'string' ? { dir: given } : given;
    if (folder?.dir || folder?.templates) return folder;
    throw refuse(
      `\`partialsDir\` takes folders, and objects with \`dir\` or \`templates\`; it was given ${kindOf(given)} with neither.`,
    );
  });
}

/** Refuses what could never work. Unknown keys pass, since many apps have some that do nothing. */
export function modeOf(config: ConfigOptions): Mode {
  const { handlebars, extname, encoding, layoutsDir, partialsDir, compilerOptions } = {
    ...DEFAULTS,
    ...config,
  };
  const { escaping = 'html', urlSchemes, logger } = config;
  checkOptions({ escaping, urlSchemes, logger });
  if (typeof extname !== 'string')
    throw refuse(`\`extname\` must be text, such as ".hbs"; it was given ${kindOf(extname)}.`);
  if (encoding && !Buffer.isEncoding(encoding))
    throw refuse(`\`encoding\` must be one that Node reads, such as "utf8", not "${encoding}".`);
  if (typeof handlebars?.compile !== 'function')
    throw refuse(
      '`handlebars` must be a Handlebars with `compile`. Leave it out for the usual one.',
    );
  if (layoutsDir && typeof layoutsDir !== 'string')
    throw refuse(`\`layoutsDir\` must be one folder; it was given ${kindOf(layoutsDir)}.`);
  if (partialsDir) partialsFolders(partialsDir);

  const isContextual = escaping === 'contextual';
  const option = foreignOption(compilerOptions, isContextual);
  if (isContextual && (option || !isOrdinary(handlebars as typeof Handlebars, true))) {
    throw refuse(
      `${option ? `\`compilerOptions.${option}\`` : 'A `handlebars` that is old or altered'} needs ` +
        "Handlebars' own compiler, which cannot escape by context. Remove it, or `escaping`.",
    );
  }

  const schemes = urlSchemes?.map((name) => name.toLowerCase()) ?? [];
  return { escaping, urlSchemes: schemes, warnOnce: warningsOnce(logger) };
}
