// The HTML of the graph panel. Its script is webview/graph.ts.
import { Uri, type Webview } from 'vscode';

/**
 * The page holds no source text: pictures come as messages. Their captions have style attributes,
 * which can load nothing.
 */
export function graphPage(webview: Webview, folder: Uri): string {
  const nonce = crypto.randomUUID();
  const address = (name: string): string =>
    webview.asWebviewUri(Uri.joinPath(folder, name)).toString();
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; base-uri 'none'; \
form-action 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'">
<link rel="stylesheet" nonce="${nonce}" href="${address('graph.css')}">
</head>
<body>
<header>
<h1></h1>
<select aria-label="Kind of graph"><option value="cfg">Control flow</option>\
<option value="cdg">Control dependence</option></select>
</header>
<main></main>
<script nonce="${nonce}" src="${address('graph.js')}"></script>
</body>
</html>`;
}
