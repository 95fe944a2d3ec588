// Moves the files and the folders of an app one after another, as an editor does: the server's edits and those of
// TypeScript are applied, and then the file moves.

import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { withServer, writeFiles } from '../support.js';
import { applyEdits, offsetAt, overlap, readFiles } from './edits.js';
import { editsOfTypeScript } from './typescript.js';

/** By turns, each file of a subfolder goes into a new folder, or gets a new name. */
export function movesOfFiles(files, fixed) {
  const movable = Object.keys(files).filter((file) => file.includes('/') && !fixed.includes(file));
  return movable.map((file, turn) => {
    const { dir, base } = path.parse(file);
    return [file, turn % 2 === 0 ? path.join(dir, 'moved', base) : path.join(dir, `new-${base}`)];
  });
}

/** Each folder goes one level down. The inner ones come first, so that the old paths hold when their turn comes. */
export function movesOfFolders(files, fixed) {
  const foldersAbove = (file) => (file.includes('/') ? [path.dirname(file), ...foldersAbove(path.dirname(file))] : []);
  const folders = [...new Set(Object.keys(files).flatMap(foldersAbove))].filter((folder) => !fixed.includes(folder));
  const innerFirst = folders.sort((a, b) => b.length - a.length);
  return innerFirst.map((folder, turn) => [folder, path.join(path.dirname(folder), `level-${turn}`, 'inner')]);
}

/** Gives the `files` after the moves, and the `problems`: each message, and each edit that contradicts TypeScript's. */
export function makeMoves(root, moves) {
  return withServer(root, async (_, editor) => {
    const problems = [];
    editor.onNotification('window/showMessage', ({ message }) => problems.push(message));
    for (const [from, to] of moves) {
      const files = readFiles(root);
      const ours = await editsOfServer(editor, root, files, from, to);
      const isSame = (a, b) => overlap(a, b) && applyEdits(files, [a])[a.file] === applyEdits(files, [b])[b.file];
      const theirs = editsOfTypeScript(files, from, to).filter((edit) => !ours.some((own) => isSame(own, edit)));
      for (const edit of theirs.filter((edit) => ours.some((own) => overlap(own, edit)))) {
        problems.push(`${from}: TypeScript writes ${edit.text} in ${edit.file}, and the server something else`);
      }
      writeFiles(root, applyEdits(files, [...ours, ...theirs]));
      fs.mkdirSync(path.dirname(path.join(root, to)), { recursive: true });
      fs.renameSync(path.join(root, from), path.join(root, to));
    }
    return { files: readFiles(root), problems };
  });
}

async function editsOfServer(editor, root, files, from, to) {
  const [oldUri, newUri] = [from, to].map((place) => pathToFileURL(path.join(root, place)).href);
  const answer = await editor.sendRequest('workspace/willRenameFiles', { files: [{ oldUri, newUri }] });
  return Object.entries(answer?.changes ?? {}).flatMap(([uri, changes]) => {
    const file = path.relative(root, fileURLToPath(uri));
    const at = (position) => offsetAt(files[file], position);
    return changes.map(({ range, newText }) => ({ file, start: at(range.start), end: at(range.end), text: newText }));
  });
}
