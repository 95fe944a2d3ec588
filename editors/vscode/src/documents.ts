import { type DocumentFilter, workspace } from 'vscode';

const LANGUAGES = [
  'javascript',
  'javascriptreact',
  'typescript',
  'typescriptreact',
  'css',
  'scss',
  'less',
  'html',
  'json',
  'jsonc',
];
/** These are plain text to VS Code unless an extension gives them a language. */
const OTHER_FILES = '**/*.{vue,svelte,astro,mdx,sass,pcss,postcss,styl,pug,jade,cshtml,razor,jinja,jinja2,j2}';
const CATALOGS = '**/pnpm-workspace.yaml';

/** The documents that the server hears of. */
export function documentSelector() {
  const extra = workspace.getConfiguration('weft').get<unknown>('server.extraLanguages');
  const languages = [...LANGUAGES, ...(Array.isArray(extra) ? extra.map(String) : [])];
  const byLanguage = ['file', 'untitled'].flatMap((scheme) => languages.map((language) => ({ scheme, language })));
  return [...byLanguage, { scheme: 'file', pattern: OTHER_FILES }, { scheme: 'file', pattern: CATALOGS }];
}

/** The documents in which the server may rename. In data it never does, and F2 should not open a box for nothing. */
export function renameSelector(): DocumentFilter[] {
  const isData = ({ language, pattern }: DocumentFilter) =>
    language === 'json' || language === 'jsonc' || pattern === CATALOGS;
  return documentSelector().filter((filter) => !isData(filter));
}
