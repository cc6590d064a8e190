// The view models. Times are milliseconds since 1970.

/** From best to worst. */
export const STATES = ['Normal', 'Warning', 'Unknown', 'Error', 'Critical'] as const;
export type State = (typeof STATES)[number];

/** A probe, target, resource or setting. Its `type` says what its other fields are. */
export interface Typed {
  type: string;
  [field: string]: unknown;
}

export interface Named {
  id: number;
  name: string;
}

export const UNITS = ['seconds', 'minutes', 'hours', 'days'] as const;

export interface Period {
  amount: number;
  unit: (typeof UNITS)[number];
}

export interface Trigger {
  level: State;
  period: Period;
  notifyOnDeEscalation: boolean;
  target: Typed;
  /** On a monitor, the subprobes that it covers. */
  pattern?: string | undefined;
}

/** A label on a monitor, or a monitor under a label. */
export interface Member extends Named {
  pattern?: string | undefined;
}

export interface Monitor extends Named {
  owner?: string | undefined;
  description?: string | undefined;
  response?: string | undefined;
  probe: Typed;
  triggers: Trigger[];
  labels: Member[];
  version: number;
  changed: number;
  archived: boolean;
}

export interface MonitorRow extends Named {
  owner: string | undefined;
  probeType: string;
  /** That of its worst subprobe, if it has any. */
  state: State | undefined;
  subprobes: number;
  changed: number;
}

export interface Subprobe extends Named {
  monitor: Named;
  state: State;
  entered: number;
  silenced: boolean;
  archived: boolean;
}

export interface Reading {
  time: number;
  state: State;
  value: number | null;
}

export interface Label extends Named {
  description?: string | undefined;
  triggers: Trigger[];
  monitors: Member[];
  version: number;
}

export interface LabelRow extends Named {
  description: string | undefined;
  monitors: number;
  triggers: number;
}

export interface Silence {
  id: number;
  monitor: Named;
  pattern?: string | undefined;
  start: number;
  end: number;
}

export const PHASES = ['current', 'future', 'past'] as const;
export type Phase = (typeof PHASES)[number];

export interface Resource {
  id: number;
  value: Typed;
  /** How many monitors' probes use it. */
  uses: number;
}

/** The readings of one subprobe, loaded only if they are shown. */
export interface Sample {
  name: string;
  readings(): readonly Reading[] | Promise<readonly Reading[]>;
}

/** A resource as a probe's form offers it. */
export interface ResourceChoice {
  id: number;
  type: string;
  text: string;
}
