// Renames each class of the shop in turn. Built by Vite, its page must look the same as before.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import test from 'node:test';
import { pathToFileURL } from 'node:url';
import { parseHTML } from 'linkedom';
import postcss from 'postcss';
import { build } from 'vite';
import { BINARY, HERE, scratch } from './support.js';

const SHOP = path.join(HERE, 'shop');
// A class or a suffix, but no extension of a file and no member of a Sass module.
const NAME = /(?<=(?<![\w/])\.|&|\$self\})[a-z_-][\w-]*/g;

/** The selectors of the shop, each with a new name that has another shape than the old. */
function* places() {
  for (const file of fs.readdirSync(path.join(SHOP, 'src')).filter((name) => !name.endsWith('.js'))) {
    const lines = fs.readFileSync(path.join(SHOP, 'src', file), 'utf8').split('\n');
    for (const [index, line] of lines.entries()) {
      for (const match of line.matchAll(NAME)) {
        yield { label: `${file} ${match[0]}`, place: `src/${file}:${index + 1}:${match.index + 1}`, written: match[0] };
      }
    }
  }
}

const STEMS = {
  '-frame': 'card',
  __title: 'card',
  '--big': 'card__title',
  '--calm': 'card',
  '--loud': 'card',
  __icon: 'card',
  '-on': 'badge',
  card__title: 'card',
};

/** For each element of the built page, its tag and the declarations that apply to it. */
async function looks(root) {
  const options = {
    ssr: 'src/main.js',
    ssrEmitAssets: true,
    cssCodeSplit: false,
    outDir: '../built',
    emptyOutDir: true,
  };
  const { output } = await build({
    root,
    logLevel: 'error',
    build: { ...options, rollupOptions: { output: { entryFileNames: 'main.mjs' } } },
  });
  const { render } = await import(pathToFileURL(path.join(root, '../built/main.mjs')));
  const sheet = postcss.parse(output.find((file) => file.fileName.endsWith('.css')).source);
  const keyframes = new Map();
  sheet.walkAtRules('keyframes', (rule) => void keyframes.set(rule.params, rule.nodes.join('')));
  const spelt = (declaration) => `${declaration}`.replace(/[\w-]+/g, (word) => keyframes.get(word) ?? word);
  const rules = sheet.nodes.filter((node) => node.type === 'rule');
  const { document } = parseHTML(await render());
  return [...document.querySelectorAll('body *')].map((element) => {
    const applied = rules.filter((rule) => element.matches(rule.selector));
    return [element.localName, ...applied.flatMap((rule) => rule.nodes.map(spelt))].join('; ');
  });
}

function copyOfShop(context) {
  const root = path.join(scratch(context), 'shop');
  fs.cpSync(SHOP, root, { recursive: true });
  return root;
}

test('no rename changes how the built page looks', async (context) => {
  const before = await looks(copyOfShop(context));
  assert.deepEqual(
    before.filter((element) => !element.includes(';')),
    ['i'],
    'all but the calm icon are styled',
  );
  const refused = new Set();
  for (const { label, place, written } of places()) {
    const root = copyOfShop(context);
    const name = written in STEMS ? `${STEMS[written]}-new-part` : 'new-name';
    const { status, stderr } = spawnSync(BINARY, ['rename', place, name, '--write'], { cwd: root, encoding: 'utf8' });
    if (status === 0) {
      assert.deepEqual(await looks(root), before, `after renaming ${label}`);
    } else {
      assert.match(stderr, /\w/, `${label} is refused without a word`);
      refused.add(label);
    }
  }
  assert.deepEqual([...refused].sort(), [
    // These pass between a parent and its child.
    'Chip.vue chip',
    'Chip.vue wide',
    'Shelf.vue chip',
    // These are global, or set outside.
    'Shelf.vue night',
    'badge.module.less night',
    // The suffix is a value at run time.
    'card.module.scss --calm',
    'card.module.scss --loud',
    'site.css clearfix',
  ]);
});

test('a rename that leaves out a use would be noticed', async (context) => {
  const root = copyOfShop(context);
  const sheet = path.join(root, 'src/card.module.scss');
  fs.writeFileSync(sheet, fs.readFileSync(sheet, 'utf8').replace('.foot', '.feet'));
  assert.notDeepEqual(await looks(root), await looks(copyOfShop(context)));
});
