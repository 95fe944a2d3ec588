import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { after, afterEach, before, test } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import { HOST } from '../../scripts/platforms';
import { DIST } from '../../scripts/staging';
import { version } from '../../vscode/package.json';
import { ALIASED, CARD, CART, CATALOGUE, eventually, LIST, OVERRIDE, Sandbox, SHEET, TYPO } from '../support';
import { packContributor, SUBJECTS, writeProjectData } from './custom-data';
import { CrashableServer, faultyServer, script } from './servers';
import { Workbench } from './workbench';

const sandbox = new Sandbox().withTypes();
const code = new Workbench(sandbox);

before(async () => {
  writeProjectData(sandbox);
  sandbox.write('src/styles/taken.scss', '$gap: 12px;\n$brand: red;\n\np {\n  margin: $gap;\n  color: $brand;\n}\n');
  code.install(path.join(DIST, `weft-ls-${HOST}-${version}.vsix`));
  await code.start();
  await code.open(SHEET, '&__title');
  await code.see('.codelens-decoration', 'reference').waitFor();
  // Until TypeScript has read the project, it has nothing to add.
  await code.open(LIST, 'products = []');
  await code.hover(/Product\[\]/);
});
afterEach((context) => code.screenshot(context.name));
after(() => code.stop());

for (const [what, from, name, to, target] of [
  ['a class', CARD, 'card__title', SHEET, '&__title'],
  ['a hook', LIST, 'useListProductsQuery()', CATALOGUE, 'listProducts:'],
  ['an aliased name', ALIASED, 'ProductCard, look', CARD, 'function ProductCard'],
  ['an aliased script', ALIASED, "components/ProductCard'", CARD, 'import classNames'],
  ['an aliased sheet', ALIASED, 'module.scss', SHEET, ''],
] as const) {
  test(`VS Code: one key jumps from ${what}`, async () => {
    await code.open(from, name);
    await code.press('F12');
    await code.expectCursor(to, target);
    assert.equal(await code.see('.peekview-widget', '').count(), 0);
  });
}

test('VS Code: each reference is listed once', async () => {
  await code.open(ALIASED, 'ProductCard, look');
  await code.press('Shift+F12');
  await code.see('.peekview-title', 'References (5)').waitFor();
});

test('VS Code: an override lists each layer once', async () => {
  await code.open(CART, 'Cost(subtotal)');
  await code.hover(/\(alias\)/);
  await code.press('Escape', 'F12');
  await code.see('.peekview-title', 'Definitions (2)').waitFor();
});

test('VS Code: hover, beside the lenses', async () => {
  await code.command('View: Close All Editors');
  await code.command('View: Toggle Primary Side Bar Visibility');
  await code.open(SHEET, '&__title');
  await code.command('View: New Editor Group to the Left');
  await code.open(CARD, 'card__title');
  await code.hover(/font-size:\s1\.25rem/);
  await code.see('.codelens-decoration', '1 reference').waitFor();
});

test('VS Code: a lens peeks at the references', async () => {
  await code.command('View: Close All Editor Groups');
  await code.open(SHEET, '.card');
  await code.see('.codelens-decoration a', 'reference').click();
  await code.see('.peekview-widget .ref-tree', 'styles.card').waitFor();
});

test('VS Code: a lens opens its target', async () => {
  await code.open(OVERRIDE, 'Sale');
  await code.see('.codelens-decoration a', 'Overrides').click();
  await code.see('.view-line', 'Welcome').waitFor();
  assert.equal(await code.see('.peekview-widget', 'Welcome').count(), 0);
});

test('VS Code: a quick fix', async () => {
  await code.open(TYPO, 'prise');
  await code.hover(/unknown-class/);
  await eventually(async () => {
    await code.press('Escape', 'Control+.');
    await code.see('.action-widget .monaco-list-row.focused', 'price').waitFor({ timeout: 5000 });
  });
  await code.screenshot('VS Code: quick fixes');
  await code.press('Enter');
  await eventually(() => assert.match(sandbox.read(TYPO), /styles\.price;/));
});

test('VS Code: after a rule is added to a stylesheet, typing goes into it', async () => {
  sandbox.write('src/Fresh.module.css', '.old {\n  top: 0;\n}\n');
  sandbox.write(
    'src/Fresh.ts',
    "import look from './Fresh.module.css';\n\nexport const all = [look.old, look.ribbon];\n",
  );
  await code.open('src/Fresh.ts', 'ribbon');
  await code.quickFix(/Add .*ribbon/);
  await code.see('.statusbar', 'Ln 6, Col 3').waitFor();
  await code.page.keyboard.insertText('left: 0;');
  await eventually(() => assert.match(sandbox.read('src/Fresh.module.css'), /\n\.ribbon \{\n {2}left: 0;\n\}\n$/));
});

test('VS Code: after a rule is added to the same file, typing goes into it', async () => {
  const style = '<style scoped>\n.old {\n  top: 0;\n}\n</style>\n';
  sandbox.write('src/Fresh.vue', `<template>\n  <p class="old ribbon" />\n</template>\n${style}`);
  await code.open('src/Fresh.vue', 'ribbon');
  await code.quickFix(/Add .*ribbon.*Fresh\.vue/);
  await code.see('.statusbar', 'Ln 10, Col 3').waitFor();
  await code.page.keyboard.insertText('left: 0;');
  await eventually(() => assert.match(sandbox.read('src/Fresh.vue'), /\n\.ribbon \{\n {2}left: 0;\n\}\n<\/style>/));
});

test('VS Code: rename in a stylesheet reaches the scripts', async () => {
  await code.open(SHEET, 'reduced');
  await code.rename('discounted');
  await eventually(() => assert.match(sandbox.read(CARD), /\{ discounted: onSale \}/));
});

/** Names that VS Code's own servers rename. `hover` is what such a server shows there once it has started. */
const BUILT_IN_RENAMES = [
  { what: 'a tag', extension: 'html', name: 'em', newName: 'strong', text: '<em>Wool</em>\n', hover: /MDN Reference/ },
  {
    what: 'a global class',
    extension: 'css',
    name: '.first',
    newName: '.second',
    text: '.first {\n  top: 0;\n}\n.first:hover {\n  top: 1px;\n}\n',
    hover: /Specificity/,
  },
  {
    what: 'a TypeScript name',
    extension: 'ts',
    name: 'first',
    newName: 'second',
    text: 'const first = 1;\nexport const all = [first];\n',
    hover: /const\sfirst/,
  },
];

/** Each use needs a file name of its own, as VS Code keeps the text of a file that is open. */
async function expectBuiltInRename(stem: string, rename: (typeof BUILT_IN_RENAMES)[number]): Promise<void> {
  const file = `src/${stem}.${rename.extension}`;
  sandbox.write(file, rename.text);
  await code.open(file, rename.name);
  await code.hover(rename.hover);
  await code.rename(rename.newName);
  await eventually(() => assert.equal(sandbox.read(file), rename.text.replaceAll(rename.name, rename.newName)));
}

// While weft-ls runs, it renames a global class itself.
for (const rename of BUILT_IN_RENAMES.filter(({ extension }) => extension !== 'css')) {
  test(`VS Code: the built-in rename of ${rename.what}`, () => expectBuiltInRename('running', rename));
}

test('VS Code: a rename with doubts is shown first, and what is ticked is applied', async () => {
  sandbox.write('src/doubts/site.css', '.gift-strip {\n  top: 0;\n}\n');
  sandbox.write('src/doubts/page.html', '<link rel="stylesheet" href="site.css" />\n<p class="gift-strip">Wool</p>\n');
  sandbox.write('src/doubts/ticked.js', "window.mark('gift-strip');\n");
  sandbox.write('src/doubts/unticked.js', "window.track('gift-strip');\n");
  await code.open('src/doubts/site.css', 'gift-strip');
  await code.see('.codelens-decoration', 'reference').waitFor();
  const original = sources();
  await code.rename('gift-bar');
  await code.see('.notification-toast', /it is global.*unticked\.js:1/).waitFor();
  assert.deepEqual(sources(), original);

  await code.screenshot('VS Code: the doubts of a rename');
  await code.command('View: Toggle Maximized Panel');
  for (const line of ['Wool', 'gift-bar {', 'window.mark']) {
    await code.see('.part.panel .monaco-list-row', line).locator('[type=checkbox], [role=checkbox]').first().click();
  }
  await code.screenshot('VS Code: the preview of a rename');
  await code.see('.part.panel .monaco-button', 'Apply').click();
  await code.command('Notifications: Clear All Notifications');
  await code.saveAll();
  const renamed = ['site.css', 'page.html', 'ticked.js'].map((name) => `src/doubts/${name}`);
  const changes = renamed.map((file) => [file, original[file]?.replace('gift-strip', 'gift-bar')]);
  await eventually(() => assert.deepEqual(sources(), { ...original, ...Object.fromEntries(changes) }));
});

/** The text of each file under `src`. */
function sources(): Record<string, string> {
  const names = fs.readdirSync(path.join(sandbox.project, 'src'), { recursive: true, encoding: 'utf8' });
  const files = names.map((name) => `src/${name}`).filter((file) => path.extname(file) !== '');
  return Object.fromEntries(files.map((file) => [file, sandbox.read(file)]));
}

async function expectRefusal(reason: RegExp, attempt: () => Promise<void>): Promise<void> {
  const original = sources();
  await attempt();
  // A message that is not expanded shows only its first words.
  const message = code.see('.notification-toast .expanded', reason);
  // A half rename ends the wait too, so that the failure shows what it did.
  await eventually(async () => assert.ok((await message.isVisible()) || !isDeepStrictEqual(sources(), original)));
  const isShown = await message.isVisible();
  await code.screenshot(`VS Code: refused, ${reason.source}`);
  await code.saveAll();
  assert.deepEqual(sources(), original);
  assert.ok(isShown);
  await code.command('Notifications: Clear All Notifications');
}

for (const [what, file, name, newName, reason] of [
  ['a class', SHEET, '.card', 'price', /Cannot rename: .*price/],
  ['a Sass variable', 'src/styles/taken.scss', 'gap', 'brand', /`brand` already means something/],
  ['a custom property', 'src/styles/tokens.css', '--ink', '--madder', /`--madder` is taken/],
  ['an endpoint', CATALOGUE, 'listProducts:', 'getBasket', /already has an endpoint `getBasket`/],
] as const) {
  test(`VS Code: a refused rename of ${what} shows why and changes nothing`, async () => {
    await code.open(file, name);
    await expectRefusal(reason, () => code.rename(newName));
  });
}

test('VS Code: the imports of a renamed sheet follow', async () => {
  const rename = async (from: string, to: string) => {
    await code.open(`src/components/${from}`, '.card');
    await code.command('File: Reveal Active File in Explorer View');
    await code.see('.explorer-folders-view .monaco-list-row.focused', from).waitFor();
    await code.press('F2');
    await code.page.locator('.explorer-folders-view input').fill(to);
    await code.press('Enter');
    await code.acceptRefactoring();
    await eventually(() =>
      assert.ok(sandbox.read(CARD).includes(`'./${to}'`) && sandbox.read(ALIASED).includes(`'@/components/${to}'`)),
    );
  };
  await rename('ProductCard.module.scss', 'Tile.module.scss');
  await code.screenshot('VS Code: a renamed sheet');
  await rename('Tile.module.scss', 'ProductCard.module.scss');
});

test('VS Code: a component that moves to another folder keeps its stylesheet', async () => {
  sandbox.write('src/components/Seal.module.css', '.seal {\n  color: red;\n}\n');
  sandbox.write(
    'src/components/Seal.tsx',
    "import styles from './Seal.module.css';\n\nexport const seal = styles.seal;\n",
  );
  await code.open('src/components/Seal.tsx', 'styles');
  await code.command('File: Reveal Active File in Explorer View');
  await code.see('.explorer-folders-view .monaco-list-row.focused', 'Seal.tsx').waitFor();
  await code.press('F2');
  await code.page.locator('.explorer-folders-view input').fill('marks/Seal.tsx');
  await code.press('Enter');
  await code.acceptRefactoring();
  await code.see('.view-line', '../Seal.module.css').waitFor();
  await code.saveAll();
  await eventually(() => assert.ok(sandbox.read('src/components/marks/Seal.tsx').includes("'../Seal.module.css'")));
});

test('VS Code: custom data of the project and of a new extension shows once', async (context) => {
  code.install(await packContributor());
  // Nothing could show twice before VS Code's HTML server has started.
  await code.open('project.html', 'style');
  await code.hover(/MDN Reference/);
  for (const { file, name, description } of SUBJECTS) {
    await context.test(`${name} in ${file}`, async () => {
      await code.open(file, name);
      const hover = await code.hover(new RegExp(description));
      await code.press('Escape', 'ArrowRight', 'ArrowRight', 'ArrowRight');
      const shown = { hovers: hover.split(description).length - 1, suggestions: (await code.suggestions(name)).length };
      assert.deepEqual(shown, { hovers: 1, suggestions: 1 });
    });
  }
});

test('VS Code: a setting applies at once', async () => {
  await code.open(SHEET, '.card');
  await code.see('.codelens-decoration', 'reference').waitFor();
  code.configureMachine({ 'weft.lenses.enable': false });
  await code.see('.codelens-decoration', 'reference').waitFor({ state: 'hidden' });
  code.configureMachine({});
  await code.see('.codelens-decoration', 'reference').waitFor();
});

test('VS Code: the language status says that the server runs, and leads to the doctor', async () => {
  await code.open(CARD, 'card__title');
  const status = await code.languageStatus(new RegExp(`weft-ls is running.*${version}`));
  await code.screenshot('VS Code: the language status');
  await status.getByText('Run Doctor').click();
  await code.see('.view-line', /^Project:.*\/shop$/).waitFor();
  await code.see('.view-line', /@\/\*\s→\ssrc/).waitFor();
});

test("VS Code: the doctor reports on the current file's package, as it is now", async () => {
  await code.open(CART, 'Cost(subtotal)');
  await code.command('weft-ls: Run Doctor');
  await code.see('.view-line', /^Project:.*\/shop\/storefront$/).waitFor();
  await code.see('.view-line', /^Searched:\s3\ssource\sfiles/).waitFor();

  sandbox.write('storefront/app/added.js', 'export {};\n');
  await code.command('weft-ls: Run Doctor');
  await code.see('.view-line', /^Searched:\s4\ssource\sfiles/).waitFor();
});

test('VS Code: the doctor names the settings that only the editor has', async () => {
  const shared = JSON.parse(sandbox.read('.vscode/settings.json'));
  sandbox.write('.vscode/settings.json', JSON.stringify({ ...shared, 'weft.exclude': ['old'] }));
  code.configureMachine({ 'weft.maxFiles': 4321 });
  await eventually(async () => {
    await code.command('weft-ls: Run Doctor');
    await code.press('Control+End');
    await code.see('.view-line', /weft\.maxFiles\s=\s4321/).waitFor({ timeout: 3000 });
  });
  assert.equal(await code.see('.view-line', /weft\.exclude/).count(), 0);
  code.configureMachine({});
});

test('VS Code: weft.json has its schema', async () => {
  sandbox.write('weft.json', '{\n  "maxFiles": 5000\n}\n');
  await code.open('weft.json', 'maxFiles');
  await code.hover(/most files to index/);
});

test('VS Code: an extra language reaches the server', async () => {
  sandbox.write('init.lua', 'return 1\n');
  code.configureMachine({ 'weft.server.extraLanguages': ['lua'], 'weft.trace.server': 'verbose' });
  await code.open('init.lua', 'return');
  await code.command('weft-ls: Show Log');
  await code.expectInLog('languageId', '"lua"');
  await code.command('Notifications: Show Notifications');
  assert.doesNotMatch(await code.page.locator('.notifications-center.visible').innerText(), /weft-ls|failed/);
  await code.press('Escape');
});

test('VS Code: a wrong server path says what to do', async () => {
  code.configureMachine({ 'weft.server.path': path.join(sandbox.home, 'missing') });
  await code.see('.notification-toast', /not a program.*clear it/).waitFor();
  await code.command('Notifications: Clear All Notifications');
  await code.command('weft-ls: Run Doctor');
  await code.see('.notification-toast', /doctor could not run.*not a program/).waitFor();
  await code.command('Notifications: Clear All Notifications');
  await code.open(SHEET, '.card');
  await code.languageStatus(/weft-ls failed.*not a program/);
});

test('VS Code: a server that cannot start says why, in one message', async () => {
  code.configureMachine({ 'weft.server.path': script('echo "a library is missing" >&2; exit 127') });
  await code.see('.notification-toast', /could not start.*status 127: a library is missing/).waitFor();
  await code.command('Notifications: Show Notifications');
  assert.equal(await code.page.locator('.notifications-center .monaco-list-row').count(), 1);
  await code.command('Notifications: Clear All Notifications');
  await code.open(SHEET, '.card');
  await code.languageStatus(/weft-ls failed.*a library is missing/);
});

test('VS Code: restart, trace and log', async () => {
  code.configureMachine({ 'weft.trace.server': 'messages' });
  await code.command('Notifications: Clear All Notifications');
  await code.open(SHEET, '.card');
  await code.see('.codelens-decoration', 'reference').waitFor();
  await code.command('weft-ls: Show Log');
  await code.command('View: Clear Output');
  await code.command('weft-ls: Restart Server');
  await code.expectInLog('initialize', /Received\sresponse\s'initialize/);
});

/** Runs another program as the server, and waits until it is up. */
async function useServer(program: string): Promise<void> {
  await code.command('weft-ls: Show Log');
  await code.command('View: Clear Output');
  code.configureMachine({ 'weft.server.path': program, 'weft.trace.server': 'messages' });
  await code.expectInLog('initialized', /Sending\snotification\s'initialized/);
  await code.command('View: Toggle Panel Visibility');
}

const crashable = new CrashableServer();

test('VS Code: the language status tells of a crash, after which the server answers again', async () => {
  await useServer(crashable.program);
  await code.open(SHEET, '.card');
  crashable.crash();
  await code.languageStatus(/running again after a crash.*SIGKILL/);
  await code.screenshot('VS Code: the language status after a crash');
  await expectRefusal(/Cannot rename: .*price/, () => code.rename('price'));
});

test('VS Code: a crash while the new name is typed changes nothing', async () => {
  await code.open(SHEET, '.card');
  await expectRefusal(/server stopped/, async () => {
    await code.startRename('tile');
    crashable.crashForGood();
    await code.see('.notification-toast', 'weft-ls stopped').waitFor();
    await code.press('Enter');
  });
});

test('VS Code: the language status says why the server is down after a crash', async () => {
  await code.languageStatus(/weft-ls failed.*status 3: cannot go on/);
});

test('VS Code: the built-in renames work after a crash', async () => {
  for (const rename of BUILT_IN_RENAMES) await expectBuiltInRename('crashed', rename);
});

test('VS Code: a refusal before the new name is typed shows why, and opens no box', async () => {
  await useServer(faultyServer());
  sandbox.write('src/refused.ts', 'export const kept = 1;\n');
  await code.open('src/refused.ts', 'kept');
  await code.hover(/const\skept/);
  await code.press('Escape', 'F2');
  await code.see('.notification-toast', 'This name must stay.').waitFor();
  await assert.rejects(code.see('.rename-input', '').waitFor({ timeout: 3000 }));
});

test('VS Code: the built-in renames work when the server answers with errors', async () => {
  for (const rename of BUILT_IN_RENAMES) await expectBuiltInRename('faulty', rename);
  await code.command('Notifications: Show Notifications');
  await code.see('.notifications-center', /could not check this name.*Internal error/).waitFor();
  await code.command('Notifications: Clear All Notifications');
});

test('VS Code: the built-in renames work when weft-ls is turned off', async () => {
  await useServer('');
  await code.open(SHEET, '.card');
  await code.see('.codelens-decoration', 'reference').waitFor();
  code.configureMachine({ 'weft.enable': false });
  await code.see('.codelens-decoration', 'reference').waitFor({ state: 'hidden' });
  for (const rename of BUILT_IN_RENAMES) await expectBuiltInRename('off', rename);
});
