import { Shell, withAdmin } from '../admin/index.js';
import type { EngineOptions } from '../index.js';
import { packageFolder } from '../support/package-file.js';

const NAV = Object.entries({
  'Active issues': '/',
  Monitors: '/monitors',
  Silences: '/silences',
  Labels: '/labels',
  Resources: '/resources',
  Settings: '/settings',
}).map(([text, href]) => ({ text, href }));

/** Adds the dashboard's layout and files, and the kit's, to an engine's options. */
export function withDashboard(options: EngineOptions = {}): EngineOptions {
  const assets = [
    packageFolder('scripts/dashboard', 'dashboard'),
    packageFolder('styles/dashboard', 'dashboard'),
  ];
  return withAdmin({
    ...options,
    layout:
      options.layout ??
      Shell({
        brand: 'Monitoring',
        nav: NAV,
        footer: 'Times are in UTC. The readings are sample data, and no alerts are sent.',
      }),
    locals: { locale: 'en-GB', timeZone: 'UTC', ...options.locals },
    views: [options.views ?? [], packageFolder('views/dashboard', 'dashboard')].flat(),
    assets: {
      ...options.assets,
      dirs: [options.assets?.dirs ?? [], assets].flat(),
    },
  });
}
