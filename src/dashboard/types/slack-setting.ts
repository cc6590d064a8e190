import { Field } from '../../admin/index.js';
import type { Type } from './type.js';

const SECRETS = { apiToken: 'API token', webhookUrl: 'Webhook URL' };

function helpFor(wasTyped: boolean, isSaved: boolean): string {
  if (wasTyped) return 'What you typed was not saved. Enter it again.';
  return isSaved ? 'Saved. Leave it empty to keep it.' : 'Not set.';
}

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
        help: helpFor(Boolean(form.at(name).value), savedSecrets.includes(name)),
      }),
    ),
  ],
};
