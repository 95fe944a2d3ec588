// Builds an app with its framework's own compiler. Each function takes the app's folder and the folder to fill.

import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import * as angular from '@angular/compiler-cli';
import * as esbuild from 'esbuild';
import * as vite from 'vite';
import { HERE } from '../support.js';

export async function buildWithVite(root, site) {
  await vite.build({ root, configLoader: 'native', logLevel: 'error', build: { outDir: site } });
}

/** Astro writes into its working folder, so it gets a process of its own. */
export async function buildWithAstro(root, site) {
  const command = [path.join(HERE, 'node_modules/astro/astro.js'), 'build', '--outDir', site];
  const env = { ...process.env, ASTRO_TELEMETRY_DISABLED: '1' };
  await promisify(execFile)(process.execPath, command, { cwd: root, env });
}

/** Does what `ng build` does with `angular.json`, since the CLI is many times the size of the compiler. */
export async function buildWithAngular(root, site) {
  const { projects } = JSON.parse(fs.readFileSync(path.join(root, 'angular.json'), 'utf8'));
  const { index, browser, tsConfig, assets, styles } = Object.values(projects)[0].architect.build.options;

  const compiled = `${site}-compiled`;
  const config = angular.readConfiguration(path.join(root, tsConfig), { rootDir: root, outDir: compiled });
  const { diagnostics } = angular.performCompilation(config);
  if (diagnostics.length > 0) throw new Error(angular.formatDiagnostics(diagnostics));

  // The app is compiled by now, but Angular's packages ship half compiled. With `@angular/compiler` in the page they
  // finish as they load, which saves running Babel over them.
  const main = path.join(compiled, browser.replace(/\.ts$/, '.js'));
  const imports = ['@angular/compiler', main, ...styles.map((sheet) => path.join(root, sheet))];
  await esbuild.build({
    stdin: { contents: imports.map((file) => `import ${JSON.stringify(file)};`).join('\n'), resolveDir: root },
    bundle: true,
    format: 'esm',
    outfile: path.join(site, 'main.js'),
    logLevel: 'silent',
  });

  for (const folder of assets) {
    fs.cpSync(path.join(root, folder), path.join(site, path.relative('src', folder)), { recursive: true });
  }

  const tags = '<link rel="stylesheet" href="main.css"><script type="module" src="main.js"></script>';
  const page = fs.readFileSync(path.join(root, index), 'utf8');
  fs.writeFileSync(path.join(site, 'index.html'), page.replace('</head>', `${tags}</head>`));
}
