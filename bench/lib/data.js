const STATES = ['Normal', 'Warning', 'Error', 'Critical'];

/** Rows of ten values, two of them in URLs. Every fifth has text that needs escaping. */
export function makeRows(count) {
  const rows = Array.from({ length: count }, (_, i) => ({
    id: i + 1,
    name: i % 5 === 0 ? `Disk <sda${i}> & "friends"` : `API latency ${i}`,
    owner: `Team ${i % 17}`,
    team: `team-${i % 17}`,
    state: STATES[i % 4],
    value: (i * 37) % 1000,
    changed: `2026-03-${10 + (i % 19)} 12:00`,
    note: i % 5 === 1 ? 'p99 > 300 ms for 5 minutes' : 'Checked every minute from three regions',
    silenced: i % 3 === 0,
    labels: ['production', `region-${i % 6}`, 'paging'].slice(0, 1 + (i % 3)),
  }));
  // As rows arrive from a database: flat strings, not the ropes that built them.
  return JSON.parse(JSON.stringify(rows));
}

export const monitor = {
  name: 'API latency <p99>',
  owner: 'Platform',
  description: 'Response time, by region & route.',
  probe: { expression: 'api.*.latency.p99', warning: 300, error: 600, critical: 1200 },
  triggers: STATES.map((level, i) => ({
    level,
    period: 5 * (i + 1),
    target: { channel: `team-${i}` },
  })),
  labels: ['production', 'paging', 'customers'],
  breadcrumbs: [
    { text: 'Monitors', href: '/monitors' },
    { text: 'API latency <p99>', href: '/monitors/1' },
  ],
};
