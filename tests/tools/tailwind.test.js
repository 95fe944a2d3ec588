// Holds what weft-ls takes for a utility against the real Tailwind 3 and 4.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import test from 'node:test';
import { BINARY, HERE, scratch, writeFiles } from './support.js';
import { TAILWIND_3, TAILWIND_4 } from './tailwind/real.js';
import { tableOf } from './tailwind/table.js';

/** Ordinary class names, many of which start as a utility does. Tailwind says which of them it makes. */
const EVERYDAY = `active alert badge border box btn card clear collapse col-6 col-md-6 container content content-wrapper
  divider fill filter fixed flex flex-item font-icon grid grow header hidden inline invisible left list list-item modal
  order-summary outline overlay ring row select-box shadow size-large static sticky table text text-center text-muted
  top-bar transition truncate underline visible w-100 z-top bg-moss p-moss text-moss-500 md:flex -mt-2 w-1/2 p-[3px]
  hover:bg-moss/50 [mask-type:alpha] data-[open]:block md:card aspect-16/9 max-w-screen-lg`.split(/\s+/);

const PROJECTS = new Map([
  [
    TAILWIND_3,
    {
      token: ['colors', 'moss', 'green'],
      'app.css': '@tailwind utilities;',
      'tailwind.config.js': "module.exports = { theme: { extend: { colors: { moss: 'green' } } } };",
    },
  ],
  [TAILWIND_4, { token: ['color', 'moss', 'green'], 'app.css': "@import 'tailwindcss'; @theme { --color-moss: green; }" }],
]);

function unknownAmong(context, version, files, names) {
  const root = path.join(scratch(context), 'site');
  writeFiles(root, {
    ...files,
    'package.json': { private: true, devDependencies: { tailwindcss: `^${version}.0.0` } },
    'weft.json': { classes: { checkGlobal: true } },
    'index.html': `${names.map((name) => `<p class="${name}"></p>`).join('\n')}<link rel="stylesheet" href="app.css">`,
  });
  const { stdout } = spawnSync(BINARY, ['check', '--format', 'json'], { cwd: root, encoding: 'utf8', maxBuffer: 1e8 });
  return JSON.parse(stdout).map(({ line }) => names[line - 1]);
}

for (const [tailwind, { token, ...files }] of PROJECTS) {
  const { version } = tailwind;

  test(`the table of Tailwind ${version} is up to date`, async () => {
    const [file, table] = [path.join(HERE, `../../src/stylesheets/tailwind/utilities-${version}.txt`), await tableOf(tailwind)];
    if (process.env.WEFT_REGENERATE) fs.writeFileSync(file, table);
    assert.equal(fs.readFileSync(file, 'utf8'), table);
  });

  test(`no class that Tailwind ${version} lists is unknown`, async (context) => {
    const { names } = await tailwind.load([token]);
    assert.ok(names.length > 10_000);
    assert.deepEqual(unknownAmong(context, version, files, [...names, 'no-such-class']), ['no-such-class']);
  });

  test(`an everyday name is unknown just if Tailwind ${version} does not make it`, async (context) => {
    const { makes } = await tailwind.load([token]);
    const notMade = EVERYDAY.filter((name) => !makes(name));
    assert.deepEqual(unknownAmong(context, version, files, EVERYDAY), notMade);
  });
}
