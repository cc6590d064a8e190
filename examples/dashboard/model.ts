import type { Member, ProbeEdit, SilencesIndex, State } from 'renderables/dashboard';

/** From best to worst. The database stores a state as its place here. */
export const STATES = [
  'Normal',
  'Warning',
  'Unknown',
  'Error',
  'Critical',
] as const satisfies State[];

export type Named = Pick<Member, 'id' | 'name'>;
export type Phase = keyof Parameters<typeof SilencesIndex>[0]['silences'];
export type ResourceChoice = NonNullable<Parameters<typeof ProbeEdit>[1]>[number];
