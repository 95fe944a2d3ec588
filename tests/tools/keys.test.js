// Generates modules, and compares the keys that `check` accepts with those that each real build exports.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import path from 'node:path';
import test from 'node:test';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { build } from 'vite';
import webpack from 'webpack';
import { BINARY, chooser, scratch, writeFiles } from './support.js';

const MODULES = 40;
const WORDS = ['box', 'Card', 'URL', 'nav', 'x', 'h1', 'isOn', 'XMLHttp', 'col'];
const JOINTS = ['-', '--', '_', '__', '-2', '-2xl-', ''];

const RULES = {
  plain: (a, b) => `.${a} > .${b} { top: 0 }`,
  id: (a) => `#${a} { top: 0 }`,
  global: (a, b) => `.${a} :global(.${b}) { top: 0 }`,
  media: (a, b) => `@media print { .${a}:not(.${b}) { top: 0 } }`,
  nested: (a, b) => `.${a} { & .${b} { top: 0 } }`,
  keyframes: (a) => `@keyframes ${a} { to { top: 0 } }`,
  animation: (a, b) => `.${a} { animation: ${b} 1s ease-in }`,
  grid: (a, b, c) => `.${a} { grid-template-areas: '${b}'; grid-template-columns: [${c}] 1fr }`,
  container: (a, b) => `.${a} { container-name: ${b} }`,
  transition: (a, b) => `.${a} { view-transition-name: ${b} }`,
  counter: (a) => `@counter-style ${a} { system: cyclic; symbols: '*' }`,
  default: () => '.default { top: 0 }',
};
// Lightning CSS has none of these.
const POSTCSS_RULES = {
  bareGlobal: (a, b, c) => `.${a} :global .${b} { top: 0 } :global .${c} { top: 0 }`,
  underGlobal: (a, b) => `:global .${a} { .${b} { top: 0 } }`,
  deep: (a, b) => `.${a} :deep(.${b}) { top: 0 }`,
  export: (a) => `:export { ${a}: red }`,
  value: (a) => `@value ${a}: 1px;`,
};

/** Each sheet with the names that it holds. No two names of a sheet have a spelling in common. */
function generate(rules) {
  const { one, some } = chooser();
  return Array.from({ length: MODULES }, (_, index) => {
    const names = ['default', '_default', `imported-${index}`];
    const name = () => {
      names.push(`${one(WORDS)}${one(JOINTS)}${one(WORDS)}${one(JOINTS)}${'qwz'.repeat(9).slice(0, names.length)}`);
      return names.at(-1);
    };
    const own = some(Object.values(rules)).map((rule) => rule(name(), name(), name()));
    const start = index % 4 === 0 ? [`@import './base${index}.css';`] : [];
    return { names, text: [...start, '.first { top: 0 }', ...own].join('\n'), base: `.imported-${index} { top: 0 }` };
  });
}

/** What any convention might make of a name, to ask about keys that must not be there. */
function spellings(name) {
  const raise = (separators) => name.replace(separators, (_, letter) => letter.toUpperCase());
  return [name, raise(/-+(\w)/g), raise(/[-_]+(\w)/g), name.toLowerCase()];
}

async function byWebpack(root) {
  const config = createRequire(import.meta.url)(path.join(root, 'webpack.config.cjs'));
  const output = { path: path.join(root, '../built'), filename: 'main.cjs', library: { type: 'commonjs2' } };
  const stats = await promisify(webpack)({ ...config, context: root, mode: 'none', entry: './all.js', output });
  assert.deepEqual(stats.toJson().errors, []);
  const { all } = createRequire(import.meta.url)(path.join(output.path, 'main.cjs'));
  return all.map((module) =>
    Object.keys(module.default.locals ?? module).filter((key) => module.default.locals || key !== 'default'),
  );
}

async function byVite(root) {
  const rollupOptions = { output: { entryFileNames: 'main.mjs' } };
  await build({ root, logLevel: 'silent', build: { ssr: 'all.js', outDir: '../built', rollupOptions } });
  const { all } = await import(pathToFileURL(path.join(root, '../built/main.mjs')));
  return all.map((module) => Object.keys(module.default));
}

const loader = (modules) => ({
  files: {
    'package.json': { devDependencies: { 'css-loader': '7' } },
    'webpack.config.cjs': `module.exports = ${JSON.stringify({ module: { rules: [{ test: 'CSS', loader: 'css-loader', options: { modules: { auto: true, ...modules } } }] } }).replace('"CSS"', '/\\.css$/')}`,
  },
  run: byWebpack,
});
const vite = (css) => ({
  files: { 'package.json': {}, 'vite.config.mjs': `export default ${JSON.stringify({ css })}` },
  run: byVite,
});

const CONVENTIONS = ['camelCase', 'camelCaseOnly', 'dashes', 'dashesOnly'];
const BUILDS = {
  'css-loader': loader({}),
  'css-loader without named exports': loader({ namedExport: false }),
  ...Object.fromEntries(
    CONVENTIONS.map((it) => [`css-loader ${it}`, loader({ namedExport: false, exportLocalsConvention: it })]),
  ),
  Vite: vite({}),
  ...Object.fromEntries(CONVENTIONS.map((it) => [`Vite ${it}`, vite({ modules: { localsConvention: it } })])),
  'Lightning CSS': { ...vite({ transformer: 'lightningcss' }), rules: RULES },
};

/** Keys that we accept and the build lacks, each with its reason. None is missed. */
const KNOWN_DIFFERENCES = [
  // Whether a script takes named exports is not held against a key, so both spellings pass.
  { build: 'css-loader', key: /^default$/ },
];

for (const [name, { files, run, rules = { ...RULES, ...POSTCSS_RULES } }] of Object.entries(BUILDS)) {
  test(`the keys are those of ${name}`, async (context) => {
    const [root, modules] = [path.join(scratch(context), 'app'), generate(rules)];
    const imports = modules.map((_, index) => `import * as m${index} from './${index}.module.css';`);
    writeFiles(root, {
      ...files,
      'all.js': `${imports.join('\n')}\nexport const all = [${modules.map((_, index) => `m${index}`)}];`,
    });
    modules.forEach(({ text, base }, index) =>
      writeFiles(root, { [`${index}.module.css`]: text, [`base${index}.css`]: base }),
    );
    const exported = await run(root);

    const asked = modules.map(({ names }, index) => [...new Set([...exported[index], ...names.flatMap(spellings)])]);
    asked.forEach((keys, index) => {
      writeFiles(root, {
        [`${index}.js`]: [`import s from './${index}.module.css';`, ...keys.map((key) => `s['${key}'];`)].join('\n'),
      });
    });
    const reports = JSON.parse(
      spawnSync(BINARY, ['check', '--format', 'json'], { cwd: root, encoding: 'utf8', maxBuffer: 1e8 }).stdout,
    );
    const warned = new Set(reports.map((report) => `${report.path}:${report.line}`));
    assert.ok(exported.flat().length > MODULES * 4 && warned.size > MODULES * 4, 'there are keys of both kinds');
    asked.forEach((keys, index) => {
      const isKnown = (key) =>
        !exported[index].includes(key) && KNOWN_DIFFERENCES.some((it) => it.build === name && it.key.test(key));
      const ours = keys.filter((key, line) => !warned.has(`${index}.js:${line + 2}`) && !isKnown(key));
      assert.deepEqual(ours.sort(), exported[index].sort(), modules[index].text);
    });
  });
}
