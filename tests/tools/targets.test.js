// Generates layouts of files, and compares where a definition leads with what each real resolver finds.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import test from 'node:test';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { resolveConfig } from 'vite';
import webpack from 'webpack';
import { chooser, scratch, withServer, writeFiles } from './support.js';

const LAYOUTS = 150;
const SHAPES = [
  '.ts',
  '.tsx',
  '.js',
  '.jsx',
  '.ios.ts',
  '/index.ts',
  '/index.js',
  '/main.js',
  '/package.json',
  '.d.proto.ts',
];
const ENDINGS = ['', '', '', '/', '.js', '.proto'];
const CONDITIONS = ['node', 'browser', 'import', 'require', 'phone', 'tablet'];

/** Specifiers, and the files that they may or may not find. */
function generate() {
  const { one, some } = chooser();
  const [files, imports, specifiers] = [{}, {}, []];
  for (let index = 0; index < LAYOUTS; index++) {
    for (const shape of some(SHAPES)) {
      files[`src/m${index}${shape}`] =
        shape === '/package.json' ? { main: one(['./lib/entry.js', './lib/entry']) } : '';
    }
    files[`src/m${index}/lib/entry.js`] = '';
    const other = one(['import', 'require']);
    const conditions = [...some(CONDITIONS).filter((name) => name !== other), 'default'];
    imports[`#c${index}`] = Object.fromEntries(conditions.map((name) => [name, `./src/by/${name}.js`]));
    specifiers.push(`@/m${index}${one(ENDINGS)}`, `#c${index}`);
  }
  for (const name of [...CONDITIONS, 'default']) files[`src/by/${name}.js`] = '';
  files['package.json'] = { type: 'module', imports };
  files['src/main.ts'] = specifiers.map((specifier) => `import '${specifier}';`).join('\n');
  return { files, specifiers };
}

const typescript = (options) => ({
  config: {
    'tsconfig.json': {
      compilerOptions: {
        allowJs: true,
        jsx: 'preserve',
        paths: { '@/*': ['./src/*'] },
        module: 'esnext',
        moduleResolution: 'bundler',
        allowArbitraryExtensions: true,
        customConditions: ['phone'],
        ...options,
      },
    },
  },
  async resolver(root) {
    const file = path.join(root, 'tsconfig.json');
    const parsed = ts.parseJsonConfigFileContent(
      ts.readConfigFile(file, ts.sys.readFile).config,
      ts.sys,
      root,
      {},
      file,
    );
    return (specifier, importer) =>
      ts.resolveModuleName(specifier, importer, parsed.options, ts.sys).resolvedModule?.resolvedFileName;
  },
});

const TOOLS = {
  TypeScript: typescript({}),
  'TypeScript with moduleSuffixes': typescript({ moduleSuffixes: ['.ios', ''] }),
  Vite: {
    config: {
      'vite.config.js': `import path from 'path';\nexport default { resolve: { alias: { '@': path.resolve(import.meta.dirname, 'src') }, conditions: ['browser', 'phone'] } };`,
    },
    async resolver(root) {
      const resolve = (await resolveConfig({ root, logLevel: 'silent' }, 'build')).createResolver();
      return async (specifier, importer) => {
        const found = await resolve(specifier, importer).catch(() => undefined);
        return found && fs.existsSync(found) && fs.statSync(found).isFile() ? found : undefined;
      };
    },
  },
  webpack: {
    config: {
      'webpack.config.cjs': `module.exports = { resolve: { alias: { '@': require('path').resolve(__dirname, 'src') }, extensions: ['.tsx', '.ts', '.js', '.jsx'],
        mainFiles: ['main', 'index'], extensionAlias: { '.js': ['.ts', '.js'] }, conditionNames: ['browser', 'import', 'tablet'] } };`,
    },
    async resolver(root) {
      const config = createRequire(import.meta.url)(path.join(root, 'webpack.config.cjs'));
      const resolver = webpack({ ...config, context: root }).resolverFactory.get('normal', { dependencyType: 'esm' });
      return (specifier, importer) =>
        new Promise((done) => resolver.resolve({}, path.dirname(importer), specifier, {}, (_, file) => done(file)));
    },
  },
};

// One difference is by design: where a tool finds nothing, we may still lead to a file that another tool
// would take, as several tools read one project and a warning needs them all to agree.
for (const [name, { config, resolver }] of Object.entries(TOOLS)) {
  test(`the targets are those of ${name}`, async (context) => {
    const [root, { files, specifiers }] = [path.join(scratch(context), 'app'), generate()];
    writeFiles(root, { ...files, ...config });
    const [resolve, differences] = [await resolver(root), []];
    let compared = 0;
    await withServer(root, async (ask) => {
      for (const [line, specifier] of specifiers.entries()) {
        const theirs = await resolve(specifier, path.join(root, 'src/main.ts'));
        if (!theirs) continue;
        const [first] = [(await ask('definition', 'src/main.ts', line, 9)) ?? []].flat();
        const ours = first && fileURLToPath(first.uri);
        compared++;
        if (ours !== theirs)
          differences.push(`${specifier}: ${path.relative(root, theirs)}, not ${ours && path.relative(root, ours)}`);
      }
    });
    assert.deepEqual(differences, []);
    assert.ok(compared > LAYOUTS * 1.5, `only ${compared} resolve`);
  });
}
