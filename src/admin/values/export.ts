import type { Locals } from '../../index.js';
import { classify, hexOf, isInvalidDate, plainData } from './classify.js';

/** ISO 8601 on the zone's clock. It has no seconds in an offset, so those are left out of both. */
function zonedTime(date: Date, offsets: Intl.DateTimeFormat): string {
  const [offset, sign, hours, minutes] = /(?<=GMT)([+-])(\d\d):(\d\d)/.exec(
    offsets.format(date).replace('−', '-'),
  ) ?? [''];
  const shift = (Number(hours) * 60 + Number(minutes)) * (sign === '-' ? -60_000 : 60_000);
  const clock = new Date(date.getTime() + shift);
  return shift && clock.toJSON() ? clock.toISOString().replace('Z', offset) : date.toISOString();
}

/** Gives a function that writes a value for a program or a spreadsheet to read, with nothing lost. */
export function exporter({ timeZone }: Locals): (raw: unknown) => string | number | bigint {
  const offsets = timeZone
    ? new Intl.DateTimeFormat('en', { timeZone: timeZone as string, timeZoneName: 'longOffset' })
    : undefined;
  return (raw) => {
    if (typeof raw === 'number' || typeof raw === 'bigint') return raw;
    const value = classify(raw);
    switch (value.kind) {
      case 'nothing':
        return '';
      case 'boolean':
        return String(value.flag);
      case 'instant':
        return offsets ? zonedTime(value.date, offsets) : value.date.toISOString();
      case 'binary':
        return `0x${hexOf(value.bytes)}`;
      case 'list':
      case 'json':
        return JSON.stringify(plainData(raw));
      default:
        return isInvalidDate(raw) ? '' : value.text;
    }
  };
}
