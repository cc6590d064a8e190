import { toHex } from '../../support/bytes.js';
import { formatIsoInZone } from '../time.js';
import { classify, isInvalidDate, plainData } from './classify.js';
import type { Viewer } from './show.js';

/** Gives a function that writes a value for a program or a spreadsheet to read, with nothing lost. */
export function exporter({ timeZone }: Viewer): (raw: unknown) => string | number | bigint {
  return (raw) => {
    if (typeof raw === 'string' || typeof raw === 'number' || typeof raw === 'bigint') return raw;
    const value = classify(raw);
    switch (value.kind) {
      case 'nothing':
        return '';
      case 'boolean':
        return String(value.flag);
      case 'instant':
        return formatIsoInZone(value.date, (timeZone as string | undefined) || 'UTC');
      case 'binary':
        return `0x${toHex(value.bytes)}`;
      case 'list':
      case 'json':
        return JSON.stringify(plainData(raw));
      default:
        return isInvalidDate(raw) ? '' : value.text;
    }
  };
}
