import { strayPart, useFacts } from '../compiler/analyze/components.js';
import { mayBeInline, survey, type Use } from '../compiler/analyze/survey.js';
import { Compiler, type Sources } from '../compiler/compiler.js';
import type { Generated } from '../compiler/generate/types.js';
import { siteOf } from '../compiler/parse/template.js';
import { RenderError, withDetails } from '../errors.js';
import { helperNames, missingComponent, missingHelper } from '../runtime/calls.js';
import type { Settings } from '../runtime/library.js';

/** Every fault that can be found without data. */
export function checkTemplates(
  sources: Sources,
  settings: Settings,
  assetUrl: (name: string) => string,
): RenderError[] {
  const faults: RenderError[] = [];
  const compiler = new Compiler(sources, settings, (error) => faults.push(error));
  const { start } = compiler;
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

  const templates = compiler
    .names()
    .flatMap((name) => attempt(() => compiler.whole(name).template) ?? [])
    .filter(({ isPlain }) => !isPlain);
  const found = survey(templates, settings.helpers);
  for (const use of settings.helpers.has('asset') ? [] : found.assets)
    attempt(() => assetUrl(use.name), use);

  const helpers = helperNames(settings.helpers);
  for (const use of settings.helpers.has('helperMissing') ? [] : found.helpers) {
    if (!helpers.includes(use.name)) report(missingHelper(use.name, helpers), use);
  }
  for (const use of found.components) {
    const { name, node, scope } = use;
    if (settings.components.has(name)) continue;
    if (attempt(() => compiler.has(name), use) === false && !settings.helpers.has('helperMissing'))
      report(
        missingComponent(name, settings.components.keys(), compiler.names(), compiler.otherNames()),
        use,
      );
    const { variant } = useFacts(node);
    const used = variant ? compiler.tryTemplate(name) : undefined;
    if (used?.isAttributes) attempt(() => compiler.whole(used.name + variant), use);
    const stray = strayPart(node, scope, (other) => compiler.tryTemplate(other));
    if (stray) report(new RenderError('INVALID_NAME', stray.reason), { ...use, node: stray.node });
  }
  for (const use of found.partials) {
    if (!use.hasBlock && use.name !== '@partial-block' && !mayBeInline(found, use))
      attempt(() => compiler.whole(use.name), use);
  }

  // A partial is checked in the places where it is included, which need not be between tags.
  const included = new Set(found.partials.map(({ name }) => compiler.tryTemplate(name)?.name));
  const pages = templates
    .filter(({ name }) => !included.has(name))
    .flatMap(({ name }) => attempt(() => compiler.generate(compiler.whole(name), start)) ?? []);
  for (const page of pages) {
    if (!faults.some(({ file }) => file === page.body.template.file))
      attempt(() => expectClosed(page));
  }
  const slots = pages.flatMap((page) => page.slots);
  const rest = templates.map((template) => ({
    template,
    program: template.program,
    params: [],
    slot: undefined,
  }));
  for (const { template, program, params, slot } of [...found.blocks, ...rest]) {
    const body = compiler.blockOf(template, program, params);
    const places = slots.flatMap(([name, place]) => (name === slot ? [place] : []));
    if (places.length === 0 && !compiler.isGenerated(body)) places.push(start);
    for (const place of places) attempt(() => compiler.generate(body, place));
  }
  return faults;
}

function expectClosed({ start, end, body, lastSite }: Generated): void {
  if (start.accepts(end)) return;
  const reason = `This template can end ${end.description}. Close the tags and quotes that it opens.`;
  throw new RenderError('UNKNOWN_PLACE', reason, { file: body.template.file, ...lastSite });
}
