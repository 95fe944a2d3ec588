// Builds the VS Code extension: npm run vsix -- [--binary FILE] [--platform NAME] [--universal]

import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { createVSIX } from '@vscode/vsce';
import { build, type Metafile } from 'esbuild';
import manifest from '../vscode/package.json';
import { BINARY_OPTIONS, copyBinary, DIST, EDITORS, installPlugin, runScript, serverBinary, stage } from './staging';

/** The licence of each package that went into the bundle. */
function bundledLicences({ inputs }: Metafile): string {
  const packages = Object.keys(inputs).flatMap((input) => input.match(/.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []);
  const licenceOf = (folder: string) => {
    const file = fs.readdirSync(path.join(EDITORS, folder)).find((name) => /^licen[cs]e/i.test(name));
    if (!file) throw new Error(`${folder} has no licence file`);
    return `${path.basename(folder)}\n\n${fs.readFileSync(path.join(EDITORS, folder, file), 'utf8')}`;
  };
  return [...new Set(packages)].map(licenceOf).join('\n\n');
}

runScript(async () => {
  const { values: options } = parseArgs({ options: { ...BINARY_OPTIONS, universal: { type: 'boolean' } } });
  const folder = stage('vscode', ['vscode/package.json', 'vscode/README.md', 'weft.schema.json']);
  if (!options.universal) copyBinary(serverBinary(options), path.join(folder, 'server'), options.platform);

  const { metafile } = await build({
    absWorkingDir: EDITORS,
    entryPoints: ['vscode/src/extension.ts'],
    outdir: folder,
    bundle: true,
    minify: true,
    metafile: true,
    platform: 'node',
    target: 'node20',
    external: ['vscode'],
  });
  for (const { name } of manifest.contributes.typescriptServerPlugins) installPlugin(folder, name);
  fs.writeFileSync(path.join(folder, 'THIRD-PARTY-LICENSES'), bundledLicences(metafile));
  fs.writeFileSync(path.join(folder, '.vscodeignore'), '.vscodeignore\n');

  const target = options.universal ? undefined : options.platform;
  const packagePath = path.join(DIST, `weft-ls-${target ?? 'universal'}-${manifest.version}.vsix`);
  await createVSIX({ cwd: folder, packagePath, target, allowMissingRepository: true });
});
