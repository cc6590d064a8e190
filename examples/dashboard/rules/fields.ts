import { z } from 'zod';
import { patternProblem } from '../patterns.js';

/** Leaves the message for an empty field to `parseForm`. */
const unlessEmpty = (message: string) => ({
  error: ({ input }: { input?: unknown }) => (input === undefined ? undefined : message),
});

export const text = z.string().optional();

export const url = z.url({
  protocol: /^https?$/,
  ...unlessEmpty('Enter a URL that starts with http:// or https://.'),
});

export const email = z.email(unlessEmpty('Enter an email address, such as name@example.com.'));

export const unit = z.enum(['seconds', 'minutes', 'hours', 'days']);

export const period = z.object({
  amount: z.number().min(0.001, 'Enter a number above zero.').max(1e6, 'Enter a million at most.'),
  unit,
});

export const pattern = z
  .string()
  .max(500, 'Use 500 characters at most.')
  .superRefine((source, context) => {
    const problem = source.length <= 500 && patternProblem(source);
    if (problem)
      context.addIssue({
        code: 'custom',
        message: `This is not a regular expression: ${problem}.`,
      });
  })
  .optional();
