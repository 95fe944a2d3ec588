/** The extensions that bring each neighbour, by the server's name for it. */
const EXTENSIONS = {
  typescript: ['vscode.typescript-language-features'],
  typescript7: ['TypeScriptTeam.native-preview'],
  vue: ['Vue.volar'],
  svelte: ['svelte.svelte-vscode'],
  astro: ['astro-build.astro-vscode'],
  angular: ['Angular.ng-template'],
  tailwind: ['bradlc.vscode-tailwindcss'],
  css: ['vscode.css-language-features'],
  sass: ['SomewhatStationery.some-sass'],
  html: ['vscode.html-language-features'],
};

const SCRIPTS = ['js', 'jsx', 'mjs', 'cjs', 'ts', 'tsx', 'mts', 'cts'];

/** The `neighbours` section. An extension that is enabled starts with the first file that it serves. */
export function neighbours(isEnabled: (extension: string) => boolean): Record<string, boolean | string[]> {
  const entries = Object.entries(EXTENSIONS).map(([name, extensions]) => [name, extensions.some(isEnabled)] as const);
  const enabled = Object.fromEntries(entries);
  // Vue's extension makes TypeScript serve its components, through a plugin that TypeScript 7 would not load.
  const servesVue = enabled.typescript && enabled.vue && !enabled.typescript7;
  return servesVue ? { ...enabled, typescript: [...SCRIPTS, 'vue'] } : enabled;
}
