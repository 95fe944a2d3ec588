/** The extensions that bring each neighbour, by the server's name for it. */
const EXTENSIONS = {
  typescript: ['vscode.typescript-language-features'],
  vue: ['Vue.volar'],
  svelte: ['svelte.svelte-vscode'],
  astro: ['astro-build.astro-vscode'],
  css: ['vscode.css-language-features'],
  sass: ['SomewhatStationery.some-sass'],
  html: ['vscode.html-language-features'],
};

/** The `neighbours` section. An extension that is enabled starts with the first file that it serves. */
export function neighbours(isEnabled: (extension: string) => boolean): Record<string, boolean> {
  return Object.fromEntries(Object.entries(EXTENSIONS).map(([name, extensions]) => [name, extensions.some(isEnabled)]));
}
