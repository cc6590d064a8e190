import { Field } from '../../admin/index.js';
import type { Type } from './type.js';

export interface SlackTarget {
  channel: string;
}

export const slackTarget: Type = {
  label: 'Slack',
  scripts: ['dashboard/slack-target.js'],
  fields: (form) => [
    Field(form, {
      name: 'channel',
      required: true,
      width: 8,
      attributes: { placeholder: '#on-call', 'data-slack-channel': true },
    }),
  ],
};
