import { Field } from '../../admin/index.js';
import type { Type } from './type.js';

const SECRETS = { apiToken: 'API token', webhookUrl: 'Webhook URL' };

export const slackSetting: Type = {
  label: 'Slack',
  secrets: Object.keys(SECRETS),

  fields: (form, { savedSecrets }) => [
    Field(form, { name: 'botName', required: true, width: 4, attributes: { autocomplete: 'off' } }),
    ...Object.entries(SECRETS).map(([name, label]) =>
      Field(form, {
        name,
        label,
        type: 'password',
        width: 4,
        help: savedSecrets.includes(name) ? 'Saved. Leave it empty to keep it.' : 'Not set.',
      }),
    ),
  ],

  rules: ({ z, url }) => ({
    botName: z.string(),
    apiToken: z.string().optional(),
    webhookUrl: url.optional(),
  }),
};
