// The explorer page. It carries the source and the analyser, so it needs neither a server nor a
// network.
import type { SourceType } from '../syntax/source/parse.js';
import { escapeMarkup } from './markup.js';

export interface PageData {
  readonly filename: string;
  readonly source: string;
  readonly sourceType: SourceType;
}

export interface PageAssets {
  /** The contents of the body. */
  readonly markup: string;
  readonly style: string;
  readonly script: string;
  readonly worker: string;
}

/** How a page starts. It tells our own pages from files that must not be overwritten. */
export const PAGE_SIGNATURE = '<!doctype html>\n<!-- chariot-flow explorer -->\n';

const POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline' blob:; worker-src blob:; img-src data:";

// With no "<" left in it, the JSON can neither end its element nor open a comment.
const embed = (id: string, value: unknown): string =>
  `<script type="application/json" id="${id}">${JSON.stringify(value).replaceAll('<', '\\u003c')}</script>`;

export function renderPage(data: PageData, { markup, style, script, worker }: PageAssets): string {
  return `${PAGE_SIGNATURE}<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>${escapeMarkup(data.filename)} · chariot</title>
<style>${style}</style>
</head>
<body>
${markup}
${embed('data', data)}
${embed('worker', worker)}
<script>${script}</script>
</body>
</html>
`;
}
