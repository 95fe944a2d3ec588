// Asks the server to rename every name of an app. Nothing is written, so each answer is about the same text and any
// subset of the answers can be applied.

import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { ResponseError } from 'vscode-jsonrpc/node';
import { SEED, withServer } from '../support.js';
import { offsetAt, overlap, positionAt } from './edits.js';
import { findNames, findSheets } from './sheets.js';

/** The two questions that are put to the server, in offsets where it speaks of lines and URIs. */
function questions(ask, root, files) {
  function spanOf(uri, range) {
    const file = path.relative(root, fileURLToPath(uri));
    return { file, start: offsetAt(files[file], range.start), end: offsetAt(files[file], range.end) };
  }

  async function usesOf({ file, start }) {
    const { line, character } = positionAt(files[file], start);
    const uses = await ask('references', file, line, character, { context: { includeDeclaration: false } });
    return (uses ?? []).map(({ uri, range }) => spanOf(uri, range));
  }

  /** Gives `edits`, or the `message` of a refusal. */
  async function renameAt({ file, start }, newName) {
    const { line, character } = positionAt(files[file], start);
    const from = `${file}:${line + 1}`;
    try {
      const answer = await ask('rename', file, line, character, { newName });
      if (!answer) return { from, message: 'The server has no answer.' };
      const edits = Object.entries(answer.changes).flatMap(([uri, changes]) =>
        changes.map(({ range, newText }) => ({ ...spanOf(uri, range), text: newText })),
      );
      return { from, edits };
    } catch (error) {
      if (error instanceof ResponseError) return { from, message: error.message };
      throw error;
    }
  }

  return { usesOf, renameAt };
}

/**
 * Gives `renames`, each `{ label, from, fromMarkup, edits }`, and `refusals`, each `{ label, from, message }`.
 * A name is tried from its rule, and from a use in markup or a script. Where both are granted they are taken in turn,
 * and `WEFT_SEED=2` takes the other ones.
 */
export function askForRenames(root, files) {
  const sheets = findSheets(files);
  return withServer(root, async (ask) => {
    const { usesOf, renameAt } = questions(ask, root, files);
    const renames = [];
    const refusals = [];
    let turn = SEED;
    for (const [index, name] of findNames(files).entries()) {
      const wentWithAnother = renames.some(({ edits }) => edits.some((edit) => overlap(edit, name)));
      if (wentWithAnother) continue;

      // No two new names are alike, so one mistake cannot make up for another. The hyphen forces quotes on a key.
      // A custom property keeps its start, as a token of Tailwind must.
      const newName = `${name.label.startsWith('--') ? `${name.label}-` : ''}renamed-${index}`;
      const use = (await usesOf(name)).find((span) => !sheets.some((sheet) => overlap(sheet, span)));
      const answers = [];
      for (const place of use ? [name, use] : [name]) {
        answers.push({ label: name.label, fromMarkup: place === use, ...(await renameAt(place, newName)) });
      }

      const granted = answers.filter(({ edits }) => edits);
      const refusal = answers.find(({ edits }) => !edits);
      if (granted.length > 0) renames.push(granted.length === 2 ? granted[turn++ % 2] : granted[0]);
      if (refusal) refusals.push(refusal);
    }
    return { renames, refusals };
  });
}
