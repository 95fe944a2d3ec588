// The text of an app, and edits to it. Files are `{ path: text }`, and an edit is `{ file, start, end, text }`.

import fs from 'node:fs';
import path from 'node:path';

export function readFiles(root) {
  const names = fs.readdirSync(root, { recursive: true }).sort();
  const files = names.filter((name) => fs.statSync(path.join(root, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, fs.readFileSync(path.join(root, name), 'utf8')]));
}

export function applyEdits(files, edits) {
  const edited = { ...files };
  // Going backwards keeps the offsets of the remaining edits true.
  for (const { file, start, end, text } of edits.toSorted((a, b) => b.start - a.start)) {
    edited[file] = edited[file].slice(0, start) + text + edited[file].slice(end);
  }
  return edited;
}

export function overlap(a, b) {
  return a.file === b.file && a.start < b.end && b.start < a.end;
}

export function positionAt(text, offset) {
  const lines = text.slice(0, offset).split('\n');
  return { line: lines.length - 1, character: lines.at(-1).length };
}

export function offsetAt(text, { line, character }) {
  const linesAbove = text.split('\n').slice(0, line);
  return linesAbove.reduce((offset, above) => offset + above.length + 1, character);
}
