// The calls that TypeScript compiles JSX to, with `jsxImportSource: '@kitajs/html'`.
import Html from '@kitajs/html';

export const { createElement: h, escapeHtml: e } = Html;
