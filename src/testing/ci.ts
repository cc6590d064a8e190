import { createRequire } from 'node:module';

/** A variable that is set, one of several, one that holds some text, or exact values. */
type Sign = string | { any?: string[]; env?: string; includes?: string };

const COMMON_VARIABLES = [
  'CI',
  'CONTINUOUS_INTEGRATION',
  'BUILD_ID',
  'BUILD_NUMBER',
  'RUN_ID',
  'CI_APP_ID',
  'CI_BUILD_ID',
  'CI_BUILD_NUMBER',
  'CI_NAME',
];

function shows(sign: Sign): boolean {
  const { env } = process;
  if (typeof sign === 'string') return Boolean(env[sign]);
  if (sign.any) return sign.any.some(shows);
  if (sign.env) return env[sign.env]?.includes(sign.includes ?? '') === true;
  return Object.entries(sign).every(([name, value]) => env[name] === value);
}

/**
 * Whether this is a CI system, by the list that Jest uses. `ci-info`'s own answer is fixed when it
 * is imported, and would miss a test that changes the environment.
 */
export function isCi(): boolean {
  if (/^(?:0|false)$/i.test(process.env.CI ?? '')) return false;
  const vendors: { env: Sign | Sign[] }[] = createRequire(import.meta.url)('ci-info/vendors.json');
  return COMMON_VARIABLES.some(shows) || vendors.some(({ env }) => [env].flat().every(shows));
}
