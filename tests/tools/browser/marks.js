// Compilers rewrite selectors, but pass on a custom property. One in each rule lets the page tell them apart.

import { applyEdits } from './edits.js';
import { findRules } from './sheets.js';

/** Gives the `files` with a `--rule-N` in each rule that declares something, and `labels`, the rule of each mark. */
export function markRules(files) {
  const labels = new Map();
  const edits = [];
  for (const [index, { label, file, node }] of findRules(files).entries()) {
    const block = node.type === 'atrule' ? node.first : node;
    const declaration = block.nodes.find(({ type }) => type === 'decl');
    if (!declaration) continue;
    const mark = `--rule-${index}`;
    const start = declaration.source.start.offset;
    labels.set(mark, label);
    edits.push({ file, start, end: start, text: `${mark}: 1; ` });
  }
  return { files: applyEdits(files, edits), labels };
}
