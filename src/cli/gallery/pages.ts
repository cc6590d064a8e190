import fs from 'fs-extra';
import { withAdmin } from '../../admin/index.js';
import type { Renderable } from '../../compose/types.js';
import { html, serveAssets } from '../../http/index.js';
import { createEngine } from '../../index.js';
import { decode } from '../../loader/decode.js';
import { packageFolder } from '../../support/package-file.js';
import { capture, snapshotOf } from '../../testing/capture.js';
import { outline } from '../../testing/outline.js';
import { isDocument } from '../../testing/parse-html.js';
import { type Example, type Fault, faultLine, faultOf, type Previews } from '../previews.js';
import { type Project, quietEngine, shown } from '../project.js';
import { VERSION_PATH } from './messages.js';

export type Gallery = (request: Request, version: string) => Promise<Response>;

const OWN_ASSETS = '/_gallery/assets';
const FRAME_PATH = '/_gallery/frame';
const WIDTHS = { Phone: '375', Tablet: '768', Desktop: '1280', Fit: '100%' };

const FRAME =
  '<!doctype html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">' +
  '<title>{{@title}}</title>{{@styles}}</head><body style="margin: 0; padding: 1rem">' +
  '{{#if isRow}}<table>{{@body}}</table>{{else}}{{@body}}{{/if}}{{@scripts}}</body></html>';

const engine = createEngine(
  withAdmin({
    views: packageFolder('views/gallery', 'gallery'),
    layout: 'gallery/layout',
    assets: {
      dirs: [
        packageFolder('scripts/gallery', 'gallery'),
        packageFolder('styles/gallery', 'gallery'),
      ],
      url: OWN_ASSETS,
    },
  }),
);
const ownAssets = serveAssets(engine);

async function page(data: object, version: string, status = 200): Promise<Response> {
  const root: Renderable = {
    template: 'gallery/example',
    data: { ...data, version, versionPath: VERSION_PATH },
    scripts: ['renderables/client.js', 'admin/theme.js', 'gallery/reload.js'],
    styles: ['admin/bootstrap.css', 'admin/admin.css', 'gallery/gallery.css'],
  };
  return html(await engine.render(root), { status });
}

export function brokenGallery(message: string): Gallery {
  return (request, version) =>
    request.url.includes(OWN_ASSETS)
      ? ownAssets(request)
      : page({ errors: [{ message }] }, version, 500);
}

function readableText(file: string): string {
  const bytes = fs.readFileSync(file);
  try {
    return decode(bytes, file);
  } catch {
    return bytes.toString(); // Its encoding is the fault, and the bad bytes show as such.
  }
}

/** A fault with the lines around it. */
function withSource(fault: Fault, project: Project): object {
  const source = fs.existsSync(fault.file)
    ? readableText(fault.file)
    : (project.options.templates?.[fault.file] ?? '');
  const lines = source
    .split(/\r?\n/)
    .map((text, index) => ({ text, number: index + 1, isFault: index + 1 === fault.line }));
  return {
    message: faultLine(fault),
    lines: lines.slice(Math.max(0, fault.line - 3), fault.line + 2),
  };
}

export function createGallery(project: Project, { examples, broken }: Previews): Gallery {
  const userEngine = quietEngine(project, {
    templates: { ...project.options.templates, '@frame': FRAME },
  });
  const userAssets = serveAssets(userEngine);
  const keyOf = ({ file, name }: Example): string => `${shown(file)}#${name}`;

  /** The example without the layout's HTML, but with its assets. */
  async function frame(example: Example, inLayout: boolean): Promise<string> {
    const { root, options } = await example.load();
    const layout = options.layout || (root.layout ?? project.options.layout);
    if (inLayout)
      return (await capture(userEngine, root, { ...options, id: undefined, layout })).html;
    const alone = (await capture(userEngine, root, { ...options, id: undefined })).html;
    if (isDocument(alone)) return alone;
    const children = [layout || []]
      .flat()
      .filter((item) => typeof item !== 'string')
      .reverse();
    const data = { isRow: /^\s*<t(?:[rdh]|body|head|foot)\b/i.test(alone) };
    return (
      await capture(userEngine, root, {
        ...options,
        id: undefined,
        layout: { template: '@frame', data, aggregate: 'array', children },
      })
    ).html;
  }

  async function describe(example: Example): Promise<object> {
    try {
      const { root, options } = await example.load();
      const captured = await capture(userEngine, root, options);
      return {
        tree: outline(captured.tree),
        source: snapshotOf(captured, { ...options, outline: false }),
      };
    } catch (error) {
      return { failure: withSource(faultOf(error, example), project) };
    }
  }

  return async (request, version) => {
    const { pathname, searchParams } = new URL(request.url);
    if (pathname.startsWith(OWN_ASSETS)) return ownAssets(request);
    if (pathname !== '/' && pathname !== FRAME_PATH) return userAssets(request);

    const example =
      examples.find((other) => keyOf(other) === searchParams.get('example')) ?? examples[0];
    const layout = searchParams.get('layout') ?? undefined;
    if (example && pathname === FRAME_PATH) {
      return frame(example, layout !== undefined).then(html, (error) =>
        page(
          { errors: [withSource(faultOf(error, example), project)], isFrame: true },
          version,
          500,
        ),
      );
    }
    const files = [...new Set(examples.map(({ file }) => file))].map((file) => ({
      name: shown(file).replace(/\.preview\.\w+$/, ''),
      examples: examples
        .filter((other) => other.file === file)
        .map((other) => ({ name: other.name, key: keyOf(other), isOpen: other === example })),
    }));
    const width =
      Object.values(WIDTHS).find((value) => value === searchParams.get('width')) ?? WIDTHS.Fit;
    const errors = broken.map(({ file, error }) => withSource(faultOf(error, { file }), project));
    const open = example && {
      name: example.name,
      key: keyOf(example),
      ...(await describe(example)),
    };
    return page(
      { files, open, errors, width, layout, widths: WIDTHS, framePath: FRAME_PATH },
      version,
    );
  };
}
