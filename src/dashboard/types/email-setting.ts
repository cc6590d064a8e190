import { Field } from '../../admin/index.js';
import type { Type } from './type.js';

export const emailSetting: Type = {
  label: 'Outgoing email',

  fields: (form) => [
    Field(form, { name: 'fromName', width: 6 }),
    Field(form, { name: 'fromAddress', type: 'email', required: true, width: 6 }),
    Field(form, { name: 'subjectPrefix', width: 6 }),
    Field(form, {
      name: 'smtpServer',
      label: 'SMTP server',
      required: true,
      width: 6,
      help: 'A host, with a port if need be.',
    }),
  ],
};
