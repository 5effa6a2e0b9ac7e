import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { packageUrl } from '../platform/package-files.js';

interface Page {
  html: string;
  contentSecurityPolicy: string;
}

let page: Page | undefined;

/** The whole console as one page, with the policy that keeps it from loading anything else. */
export function consolePage(): Page {
  return (page ??= assemble());
}

function assemble(): Page {
  const read = (path: string): string => readFileSync(packageUrl(path), 'utf8').replaceAll('\r\n', '\n');
  const hash = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  const style = read('gateway/console/static/console.css');
  const script = read('dist/gateway/console/browser.js');
  return {
    html: read('gateway/console/static/console.html')
      .replace('<style></style>', () => `<style>${style}</style>`)
      .replace('<script type="module"></script>', () => `<script type="module">${script}</script>`),
    contentSecurityPolicy:
      `default-src 'none'; script-src ${hash(script)}; style-src ${hash(style)}; connect-src 'self'; img-src data:; ` +
      "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  };
}
