import { Shell, withAdmin } from 'renderables/admin';

export const options = withAdmin({
  views: 'views',
  layout: Shell({ brand: 'Shop' }),
  locals: { locale: 'en-GB', timeZone: 'UTC' },
  helpers: {
    shout(text) {
      if (text === 'boom') throw new Error('too loud');
      return text.toUpperCase();
    },
  },
});
