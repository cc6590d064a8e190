import { escapeHtml } from '../html/escape/html.js';
import type { Script, Style } from './types.js';

export function attribute(name: string, value: string | boolean | undefined): string {
  if (typeof value !== 'string') return value === true ? ` ${name}` : '';
  // `=` is harmless inside quotes, and nonces and hashes are easier to read with it.
  return ` ${name}="${value.includes('=') ? value.split('=').map(escapeHtml).join('=') : escapeHtml(value)}"`;
}

const security = ({ integrity, crossorigin }: Script | Style, nonce: string | undefined): string =>
  attribute('integrity', integrity) +
  attribute('crossorigin', crossorigin) +
  attribute('nonce', nonce);

export function scriptTags(scripts: readonly Script[], nonce: string | undefined): string {
  const tag = (script: Script): string => {
    const loading =
      attribute('type', script.type) +
      attribute('defer', script.defer) +
      attribute('async', script.async);
    return `<script${attribute('src', script.src)}${loading}${security(script, nonce)}></script>`;
  };
  return scripts.map(tag).join('\n');
}

export function styleTags(styles: readonly Style[], nonce: string | undefined): string {
  const tag = (style: Style): string =>
    `<link rel="stylesheet"${attribute('href', style.href)}${attribute('media', style.media)}${security(style, nonce)}>`;
  return styles.map(tag).join('\n');
}
