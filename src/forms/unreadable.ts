import { type Reader, wordFor } from '../support/words/index.js';

const CAUSES = {
  // Worded as the libraries do, so that it becomes "… is required."
  required: ['required', 'Invalid input'],
  number: ['number', 'Enter a number with only digits and a decimal point, such as 1234.5.'],
  localNumber: ['number', 'Enter a number, such as {example}.'],
  ambiguousNumber: ['number', 'This could mean {whole} or {fraction}. Write it as one of those.'],
  longNumber: ['number', 'Enter a number with fewer digits: this one would be rounded.'],
  date: ['date', 'Enter a real date as year-month-day, such as 2026-03-31.'],
  skippedTime: ['date', 'There is no such time in {zone}: the clocks go forward then.'],
  json: ['json', 'Enter valid JSON.'],
  deepJson: ['json', 'This is nested more than {limit} levels deep.'],
} as const;

/** Text that could mean more than one value of the type, or none. It gets a message, and never a guess. */
export class Unreadable {
  constructor(
    readonly cause: keyof typeof CAUSES,
    readonly details: Readonly<Record<string, string | number>> = {},
  ) {}

  get rule(): string {
    return CAUSES[this.cause][0];
  }

  messageFor(reader: Reader): string {
    return wordFor(reader, CAUSES[this.cause][1], this.details);
  }
}
