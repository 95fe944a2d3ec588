// Builds an app of each framework with its real compiler, and loads it in Chromium. Whatever the server renames,
// moves or calls unused, every element must keep its computed style.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import test from 'node:test';
import { APPS } from './browser/apps.js';
import { findMarksThatMatter, launchChromium, takeSnapshot } from './browser/chromium.js';
import { differences } from './browser/compare.js';
import { findCulprits } from './browser/culprits.js';
import { applyEdits, overlap, readFiles } from './browser/edits.js';
import { markRules } from './browser/marks.js';
import { makeMoves, movesOfFiles, movesOfFolders } from './browser/moves.js';
import { askForRenames } from './browser/renames.js';
import { findNames } from './browser/sheets.js';
import { askForDeletions } from './browser/unused.js';
import { HERE, scratch, writeFiles } from './support.js';

const browser = await launchChromium();
test.after(() => browser.close());

const labelsOf = (items) => items.map(({ label }) => label);
const editsOf = (changes) => changes.flatMap(({ edits }) => edits);
const missingFrom = (list, items) => items.filter((item) => !list.includes(item));

function assertNone(problems) {
  if (problems.length > 0) assert.fail(problems.join('\n'));
}

function describeCulprit({ changes, harm }) {
  const names = changes.map(({ label, from }) => `${label} (renamed from ${from})`);
  return [names.join(', '), ...harm.slice(0, 2)].join('\n    ');
}

/** Two renames of one piece of text cannot both be applied, and each would cut the other's rule off from it. */
function separateClashes(renames) {
  const batch = [];
  const clashes = [];
  for (const rename of renames) {
    const rival = batch.find(({ edits }) => edits.some((a) => rename.edits.some((b) => overlap(a, b))));
    if (rival) clashes.push(`${rival.label} and ${rename.label} are renamed apart, but share a use`);
    else batch.push(rename);
  }
  return { batch, clashes };
}

for (const app of APPS) {
  test(app.name, async (context) => {
    const top = scratch(context);
    const files = readFiles(path.join(HERE, 'apps', app.name));

    // Each version has its own folder, so that no compiler can answer from a cache.
    function write(version) {
      const root = path.join(fs.mkdtempSync(path.join(top, 'version-')), app.name);
      writeFiles(root, version);
      return root;
    }

    async function build(version) {
      const root = write(version);
      await app.build(root, `${root}-site`);
      return `${root}-site`;
    }

    // A snapshot leaves out the marks, so one build serves both to weigh the rules and to compare with.
    const marked = markRules(files);
    const originalSite = await build(marked.files);
    const original = await takeSnapshot(browser, originalSite);

    async function differencesAfter(edits) {
      return differences(original, await takeSnapshot(browser, await build(applyEdits(files, edits))));
    }

    // A build or a page that fails is harm too, and is traced to its change like any other.
    const harmOf = (changes) => differencesAfter(editsOf(changes)).catch((error) => [error.message]);

    await context.test('each rule matters to the page, except those that are planted as dead', async () => {
      const marks = await findMarksThatMatter(browser, originalSite);
      const idle = missingFrom(marks, [...marked.labels.keys()]).map((mark) => marked.labels.get(mark));
      assert.deepEqual(idle.sort(), app.dead.toSorted());
    });

    await context.test('a rename that leaves out the uses would be noticed', async () => {
      const name = findNames(files).find(({ label }) => label === app.control);
      assert.notDeepEqual(await differencesAfter([{ ...name, text: 'half-made' }]), []);
    });

    const root = write(files);
    const { renames, refusals } = await askForRenames(root, files);

    await context.test('just the expected names are refused', () => {
      const expected = Object.values(app.refused).flat();
      const unexpected = refusals.filter(({ label }) => !expected.includes(label));
      assertNone([
        ...unexpected.map(({ label, from, message }) => `${label} is refused (from ${from}): ${message}`),
        ...missingFrom(labelsOf(refusals), expected).map((label) => `${label} is not refused`),
      ]);
    });

    await context.test('no rename changes a computed style', async (subtest) => {
      const fromMarkup = renames.filter((rename) => rename.fromMarkup).length;
      subtest.diagnostic(`${renames.length} renames, ${fromMarkup} of them from markup or a script`);
      // It is less than half, because keyframes and dead rules have no use there.
      assert.ok(fromMarkup >= renames.length / 5, 'Too few names have a use that a rename can start from.');
      const { batch, clashes } = separateClashes(renames);
      const culprits = await findCulprits(batch, harmOf);
      assertNone([...clashes, ...culprits.map(describeCulprit)]);
    });

    for (const [what, movesOf] of Object.entries({ file: movesOfFiles, folder: movesOfFolders })) {
      await context.test(`moving each ${what} changes no computed style`, async (subtest) => {
        const moves = movesOf(files, app.fixed);
        subtest.diagnostic(`${moves.length} moves`);
        const moved = await makeMoves(write(files), moves);
        assertNone(moved.problems);
        assertNone(differences(original, await takeSnapshot(browser, await build(moved.files))));
      });
    }

    const deletions = askForDeletions(root, files);

    await context.test('each dead rule is called unused', () => {
      assertNone(missingFrom(labelsOf(deletions), app.dead).map((label) => `${label} is not reported`));
    });

    await context.test('deleting what is called unused changes no computed style', async () => {
      // The page has already said which rules matter, so the culprits need no search.
      const alive = missingFrom(app.dead, labelsOf(deletions)).map((label) => `${label} is called unused`);
      assertNone([...alive, ...(await harmOf(deletions)).slice(0, 4)]);
    });
  });
}
