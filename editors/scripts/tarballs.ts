// Packs the npm launcher and one platform's binary: npm run tarballs -- [--binary FILE] [--platform NAME]

import { execSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import launcher from '../npm/package.json';
import { BINARY_OPTIONS, buildPlugin, copyBinary, EDITORS, runScript, serverBinary, stage } from './staging';

function stageBinary(binary: string, platform: string): string {
  const folder = stage(`npm-${platform}`, []);
  const [os, cpu] = platform.split('-');
  const manifest = {
    name: `${launcher.name}-${platform}`,
    version: launcher.version,
    description: `The ${platform} binary of ${launcher.name}`,
    license: launcher.license,
    os: [os],
    cpu: [cpu],
    libc: os === 'linux' ? ['glibc'] : undefined,
    // Yarn would keep the binary in a zip file, where it cannot run.
    preferUnplugged: true,
  };
  fs.writeFileSync(path.join(folder, 'package.json'), JSON.stringify(manifest, null, 2));
  copyBinary(binary, folder, platform);
  return folder;
}

async function stageLauncher(): Promise<string> {
  const folder = stage('npm', ['npm/package.json', 'npm/README.md', 'weft.schema.json']);
  const entryPoints = [path.join(EDITORS, 'npm/src/launcher.ts')];
  await build({ entryPoints, outdir: folder, bundle: true, platform: 'node', target: 'node20' });
  buildPlugin(folder);
  return folder;
}

runScript(async () => {
  const { values: options } = parseArgs({ options: BINARY_OPTIONS });
  for (const cwd of [stageBinary(serverBinary(options), options.platform), await stageLauncher()]) {
    execSync('npm pack --loglevel=warn --pack-destination ..', { cwd, stdio: 'inherit' });
  }
});
