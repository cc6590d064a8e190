import { formatWallTime, wallTime } from '../../../values/time.js';
import { type FieldType, keeping } from '../control.js';
import { timeInput } from '../time-input.js';

export const datetimeLocal: FieldType = {
  ...timeInput({
    pattern: /^[\d-]{10}T\d\d:\d\d(?::\d\d(?:\.\d{1,3})?)?$/,
    zoneWhenEmpty: (_field, readersZone) => readersZone,
    show(stored, readersZone) {
      // Text without an offset is a clock's reading, which no zone changes.
      const zone = stored.hasOffset ? readersZone : 'UTC';
      const wall = wallTime(stored.date, zone);
      const text = formatWallTime(new Date(wall.setUTCMilliseconds(0)));
      const as = stored.isDate ? 'time' : 'iso';
      return {
        text,
        note: { ...(stored.hasOffset && { as }), zone, ...keeping(stored.text, [text]) },
      };
    },
  }),
  // A control without it takes whole minutes only.
  attributes: ({ text }) => ({ step: /T.{8}/.test(text) ? 'any' : undefined }),
};
