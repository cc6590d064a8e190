import { z } from 'zod';
import { email } from './fields.js';

export const targets = [
  z.object({
    type: z.literal('email'),
    addresses: z
      .array(z.object({ to: email, replyTo: email.optional() }))
      .min(1, 'Add an address.'),
  }),
  z.object({
    type: z.literal('slack'),
    channel: z.string().regex(/[^#@\s]/, "Enter the channel's name."),
  }),
] as const;
