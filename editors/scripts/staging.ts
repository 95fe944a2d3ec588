// What the two packaging scripts share.

import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { binaryName, HOST, PLATFORMS } from './platforms';

export const EDITORS = path.resolve(__dirname, '..');
export const DIST = path.join(EDITORS, 'dist');
const REPOSITORY = path.dirname(EDITORS);

export const BINARY_OPTIONS = {
  binary: { type: 'string' },
  platform: { type: 'string', default: HOST },
} as const;

interface BinaryOptions {
  binary?: string;
  platform: string;
}

/** A fresh folder under `dist` with the licence and the given files of `editors`. */
export function stage(name: string, files: string[]): string {
  const folder = path.join(DIST, name);
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  for (const file of ['../LICENSE', ...files]) {
    fs.copyFileSync(path.join(EDITORS, file), path.join(folder, path.basename(file)));
  }
  return folder;
}

/** The binary that `--binary` names, else a release build for this machine. */
export function serverBinary({ binary, platform }: BinaryOptions): string {
  if (!PLATFORMS.includes(platform)) throw new Error(`the platform ${platform} is not one of ${PLATFORMS.join(', ')}`);
  if (binary === undefined) {
    if (platform !== HOST) throw new Error(`a package for ${platform} needs --binary`);
    return buildRelease();
  }
  // npm runs scripts in the package's folder, and says where it was called.
  const file = path.resolve(process.env.INIT_CWD ?? '.', binary);
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) throw new Error(`--binary: ${file} is not a file`);
  return file;
}

function buildRelease(): string {
  const target = path.resolve(REPOSITORY, process.env.CARGO_TARGET_DIR ?? 'target');
  execFileSync('cargo', ['build', '--release', '--locked', '--target-dir', target], {
    cwd: REPOSITORY,
    stdio: 'inherit',
  });
  return path.join(target, 'release', binaryName(HOST));
}

export function copyBinary(binary: string, folder: string, platform: string): void {
  const copy = path.join(folder, binaryName(platform));
  fs.cpSync(binary, copy, { dereference: true });
  fs.chmodSync(copy, 0o755);
}

/** Bundles the tsserver plugin into a folder, as `plugin.js`. */
export function buildPlugin(folder: string): void {
  const entryPoints = [path.join(EDITORS, 'typescript/src/index.ts')];
  buildSync({ entryPoints, outfile: path.join(folder, 'plugin.js'), bundle: true, platform: 'node', target: 'node16' });
}

/** tsserver loads a plugin only as a package in some `node_modules`. */
export function installPlugin(top: string, name: string): void {
  const folder = path.join(top, 'node_modules', name);
  buildPlugin(folder);
  fs.writeFileSync(path.join(folder, 'package.json'), JSON.stringify({ name, version: '1.0.0', main: 'plugin.js' }));
}

export function runScript(main: () => Promise<void>): void {
  main().catch((error: unknown) => {
    console.error(`error: ${error instanceof Error ? error.message : error}`);
    process.exitCode = 1;
  });
}
