import type { Silence } from 'renderables/dashboard';
import type { z } from 'zod';
import type { Schemas } from './schemas.js';

const MINUTE = 60_000;
const MAX_DAYS = 14;

const toMinute = (time: number): number => Math.floor(time / MINUTE) * MINUTE;

/** A form shows whole minutes, so a time that it leaves alone keeps its seconds. */
function timeOf(typed: Date | undefined, saved: number | undefined): number | undefined {
  return saved !== undefined && typed?.getTime() === toMinute(saved) ? saved : typed?.getTime();
}

/** The times that a form asks for, or what is wrong with it. */
export function checkSilence(
  input: z.output<Schemas['silence']>,
  saved: Silence | undefined,
  now: number,
): { start: number; end: number } | { errors: Record<string, string[]> } {
  const start = input.startNow ? now : timeOf(input.start, saved?.start);
  const end = input.endNow ? now : timeOf(input.end, saved?.end);
  const errors: Record<string, string[]> = {};
  if (saved && input.monitorId !== saved.monitor.id)
    errors.monitorId = ['The monitor cannot change.'];
  if (saved && input.pattern !== saved.pattern) errors.pattern = ['The pattern cannot change.'];

  if (start === undefined) errors.start = ['Enter a start, or choose Start now.'];
  else if (!saved && start < toMinute(now))
    errors.start = ['A new silence cannot start in the past.'];

  const isRetyped = (name: 'start' | 'end'): boolean =>
    input[name] !== undefined && timeOf(input[name], saved?.[name]) !== saved?.[name];
  if (input.startNow && isRetyped('start'))
    errors.start = ['Choose this time or Start now, not both.'];

  if (input.endNow && isRetyped('end')) errors.end = ['Choose this time or End now, not both.'];
  else if (end === undefined) errors.end = ['This field is required.'];
  else if (start !== undefined && end <= start) errors.end = ['The end must be after the start.'];
  else if (start !== undefined && end - start > MAX_DAYS * 1440 * MINUTE)
    errors.end = [`A silence lasts ${MAX_DAYS} days at most.`];

  return start === undefined || end === undefined || Object.keys(errors).length > 0
    ? { errors }
    : { start, end };
}
