import type { Renderable, RenderOptions } from '../compose/types.js';
import type { Engine } from '../engine/engine.js';
import { expectFull } from '../engine/types.js';
import { takeSnapshot } from './capture.js';

/** Text or a pattern to hide wherever it stands, or elements whose content to hide. */
export type Mask = string | RegExp | { selector: string };

export interface SnapshotOptions extends RenderOptions {
  /** Only this fragment. */
  id?: string;
  /** Only the elements that match. */
  selector?: string;
  mask?: Mask | readonly Mask[];
  /** Start with a comment that outlines the tree: its templates, assets, titles and breadcrumbs. */
  outline?: boolean;
}

/**
 * A page as stable, readable HTML, for any test runner's matcher.
 *
 * @example
 * expect(await snapshot(engine, UserCard(ann))).toMatchSnapshot();
 */
export async function snapshot(
  engine: Engine,
  root: Renderable,
  options: SnapshotOptions = {},
): Promise<string> {
  return takeSnapshot(expectFull(engine), root, options);
}
