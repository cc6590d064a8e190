import type { Script, Style } from '../compose/types.js';
import { escapeHtml } from '../template/escape/html.js';

function attributes(values: Record<string, string | boolean | undefined>): string {
  let html = '';
  for (const [name, value] of Object.entries(values)) {
    if (value === true) html += ` ${name}`;
    // `=` is harmless inside quotes, and nonces and hashes are easier to read with it.
    else if (typeof value === 'string')
      html += ` ${name}="${value.split('=').map(escapeHtml).join('=')}"`;
  }
  return html;
}

export function scriptTags(scripts: readonly Script[], nonce: string | undefined): string {
  return scripts
    .map(({ src, type, defer, async, integrity, crossorigin }) => {
      return `<script${attributes({ src, type, defer, async, integrity, crossorigin, nonce })}></script>`;
    })
    .join('\n');
}

export function styleTags(styles: readonly Style[], nonce: string | undefined): string {
  return styles
    .map(({ href, media, integrity, crossorigin }) => {
      return `<link${attributes({ rel: 'stylesheet', href, media, integrity, crossorigin, nonce })}>`;
    })
    .join('\n');
}
