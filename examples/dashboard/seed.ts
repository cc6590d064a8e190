import { createRequire } from 'node:module';
import { join } from 'node:path';
import fs from 'fs-extra';
import type { State, Typed } from 'renderables/dashboard';
import { STATES } from './model.js';
import { saveResource, saveSetting } from './store/configuration.js';
import type { Database } from './store/database.js';
import { type LabelInput, saveLabel } from './store/labels.js';
import { archiveMonitor, type MonitorInput, saveMonitor } from './store/monitors.js';
import { addSilence } from './store/silences.js';

/** fixtures/estate.json. Ids count from 1 in the order listed, and times are relative to now. */
interface Estate {
  resources: Typed[];
  settings: Typed[];
  labels: Omit<LabelInput, 'monitors'>[];
  monitors: (MonitorInput & {
    archived?: boolean;
    /** A normal reading. */
    usual: number;
    /** A name, with `%` for each of `streams`. */
    subprobe: string;
    streams: string[];
    /** The streams that are not Normal: their state, and for how many minutes. */
    issues?: Record<string, [State, number]>;
  })[];
  silences: { monitorId: number; pattern?: string; hours: [start: number, end: number] }[];
}

const MINUTE = 60_000;
const STEP_MINUTES = 10;
const READINGS = 144;

/** A day of readings with a daily swing and some noise, which end in the subprobe's state. */
function readingsFor(
  { probe, usual }: Estate['monitors'][number],
  state: State,
  minutes: number,
  seed: number,
): [number, number, number | null][] {
  const level = (name: string): number => Number(probe[name.toLowerCase()] ?? usual * 8);
  const isFalling = String(probe.comparison).startsWith('<');
  return Array.from({ length: READINGS }, (_, step) => {
    const age = step * STEP_MINUTES;
    const noise = (Math.sin(seed * 91.7 + step * 12.9898) * 43_758.5453) % 1;
    const then = age <= minutes ? state : 'Normal';
    const margin = 1 + (isFalling ? -1 : 1) * (0.02 + Math.abs(noise) * 0.02);
    const value =
      then === 'Normal'
        ? usual * (1 + 0.08 * Math.sin(seed + step / 23) + 0.04 * noise)
        : level(then) * margin;
    return [age, STATES.indexOf(then), then === 'Unknown' ? null : Number(value.toPrecision(3))];
  });
}

export function seed(db: Database): void {
  const manifest = createRequire(import.meta.url).resolve('renderables/package.json');
  const estate: Estate = fs.readJsonSync(join(manifest, '../fixtures/estate.json'));
  const now = Math.floor(Date.now() / MINUTE) * MINUTE;
  for (const resource of estate.resources) saveResource(db, resource);
  for (const setting of estate.settings) saveSetting(db, setting);
  for (const label of estate.labels) saveLabel(db, { ...label, monitors: [] });

  for (const monitor of estate.monitors) {
    const id = saveMonitor(db, monitor) as number;
    if (monitor.archived) archiveMonitor(db, id, true);
    db.run('UPDATE monitors SET changed = :changed WHERE id = :id', {
      id,
      changed: now - id * 3307 * MINUTE,
    });
    for (const [index, stream] of monitor.streams.entries()) {
      const [state, minutes] = monitor.issues?.[stream] ?? [
        'Normal',
        1500 + ((id * 7 + index) % 11) * 811,
      ];
      const subprobe = db.run(
        'INSERT INTO subprobes (monitor_id, name, state, entered) VALUES (:id, :name, :state, :entered)',
        {
          id,
          name: monitor.subprobe.replace('%', stream),
          state: STATES.indexOf(state),
          entered: now - minutes * MINUTE,
        },
      ).id;
      db.run(
        `INSERT INTO readings SELECT :subprobe, :now - (value ->> 0) * ${MINUTE}, value ->> 1, value ->> 2 FROM json_each(:readings)`,
        {
          subprobe,
          now,
          readings: JSON.stringify(readingsFor(monitor, state, minutes, subprobe)),
        },
      );
    }
  }

  for (const { hours, ...silence } of estate.silences) {
    addSilence(db, {
      ...silence,
      start: now + hours[0] * 60 * MINUTE,
      end: now + hours[1] * 60 * MINUTE,
    });
  }
}
