import { z } from 'zod';
import { email, text, url } from './fields.js';

export const resources = [z.object({ type: z.literal('graphite'), url })] as const;

export const settings = [
  z.object({
    type: z.literal('email'),
    fromName: text,
    fromAddress: email,
    subjectPrefix: text,
    smtpServer: z
      .string()
      .regex(
        /^(?:[\w.-]+|\[[\da-f:]+\])(?::\d{1,5})?$/i,
        'Enter a host, such as smtp.example.com:587.',
      ),
  }),
  z.object({
    type: z.literal('slack'),
    botName: z.string(),
    apiToken: text,
    webhookUrl: url.optional(),
  }),
] as const;

/** By type of setting, the fields that a form never shows, and so sends empty to keep them. */
export const SECRETS: Record<string, readonly string[]> = { slack: ['apiToken', 'webhookUrl'] };
