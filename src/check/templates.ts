import { mayBeInline, survey, type Use } from '../compiler/analyze/survey.js';
import { siteOf } from '../compiler/parse/template.js';
import { RenderError, withDetails } from '../errors.js';
import { missingHelper } from '../runtime/calls.js';
import type { Library } from '../runtime/library.js';
import type { Unit } from '../runtime/types.js';

/** Every fault that can be found without data. The library must be one that nothing else uses. */
export function checkTemplates(
  library: Library,
  assetUrl: (name: string) => string,
): RenderError[] {
  const faults: RenderError[] = [];
  function report(error: RenderError, use?: Use): void {
    faults.push(use ? withDetails(error, { file: use.template.file, ...siteOf(use.node) }) : error);
  }
  function attempt<T>(action: () => T, use?: Use): T | undefined {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof RenderError)) throw error;
      report(error, use);
      return undefined;
    }
  }

  const templates = library.names().flatMap((name) => attempt(() => library.template(name)) ?? []);
  const found = survey(templates);
  for (const use of library.helpers.has('asset') ? [] : found.assets)
    attempt(() => assetUrl(use.name), use);

  const helpers = library.helperNames();
  for (const use of library.helpers.has('helperMissing') ? [] : found.helpers) {
    if (!helpers.includes(use.name)) report(missingHelper(use.name, helpers), use);
  }
  for (const use of found.partials) {
    if (!use.hasBlock && use.name !== '@partial-block' && !mayBeInline(found, use))
      attempt(() => library.template(use.name), use);
  }

  // A partial is checked in the places where it is included, which need not be between tags.
  library.onFault = (error) => faults.push(error);
  const included = new Set(found.partials.map(({ name }) => name));
  const pages = templates
    .filter(({ name }) => !included.has(name))
    .flatMap(({ name }) => attempt(() => library.unit(name, library.start)) ?? []);
  for (const unit of pages) {
    if (!faults.some(({ file }) => file === unit.template.file))
      attempt(() => expectClosed(unit, library));
  }
  const slots = pages.flatMap((unit) => unit.slots);
  const rest = templates.map((template) => ({
    source: { template, program: template.program, params: [] },
    slot: undefined,
  }));
  for (const { source, slot } of [...found.blocks, ...rest]) {
    const places = slots.flatMap(([name, place]) => (name === slot ? [place] : []));
    if (places.length === 0 && !library.isCompiled(source.program)) places.push(library.start);
    for (const place of places) attempt(() => library.block(source, place));
  }
  return faults;
}

function expectClosed({ end, template, lastSite }: Unit, library: Library): void {
  if (library.start.accepts(end)) return;
  const reason = `This template can end ${end.description}. Close the tags and quotes that it opens.`;
  throw new RenderError('UNKNOWN_PLACE', reason, { file: template.file, ...lastSite });
}
