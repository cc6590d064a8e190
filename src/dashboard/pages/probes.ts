import { Chart, type FormState } from '../../admin/index.js';
import type { Renderable } from '../../index.js';
import type { Reading, ResourceChoice, Sample, Typed } from '../model.js';
import { TYPES, typedEdit, typedView } from '../types/index.js';

/** `resource` describes the resource that it reads from, if any. */
export const ProbeView = (probe: Typed, resource?: string): Renderable =>
  typedView('probes', 'Probe', probe, { resource });

const Notice = (text: string, isWaiting = false): Renderable => ({
  template: 'dashboard/preview-notice',
  data: { text, isWaiting },
});

/** A subprobe's readings against a probe's thresholds. It streams in behind a placeholder. */
export function ProbePreview(probe: Typed, sample?: Sample): Renderable {
  const thresholds = TYPES.probes.get(probe.type)?.thresholds?.(probe);
  const node: Renderable<{ readings: readonly Reading[] }> = {
    name: 'Preview',
    id: 'probe-preview',
    template: 'dashboard/preview',
    data: async () => ({ readings: (await sample?.readings()) ?? [] }),
    children: ({ readings }) => [
      Chart({ label: sample?.name ?? 'Readings', points: readings, thresholds }),
    ],
    placeholder: Notice('Loading the readings…', true),
    fallback: Notice('The readings could not be loaded.'),
    timeout: 5000,
  };
  return node;
}

/** `form` is the state of the probe's own fields. */
export function ProbeEdit(
  form: FormState,
  resources: readonly ResourceChoice[] = [],
  sample?: Sample,
): Renderable {
  const node = typedEdit('probes', 'Probe', form, { label: 'Probe type', resources });
  return {
    ...node,
    children: [...node.children, ProbePreview({ type: '', ...(form.value as object) }, sample)],
  };
}
