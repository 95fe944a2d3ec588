// Asks the server which rules of an app are unused, and gives the edits that delete them.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { BINARY } from '../support.js';
import { offsetAt, overlap } from './edits.js';
import { findRules } from './sheets.js';

function reportedSpans(root, files) {
  const command = ['check', '--unused', '--format', 'json'];
  const { status, stdout, stderr, error } = spawnSync(BINARY, command, { cwd: root, encoding: 'utf8' });
  assert.ok(status === 0 || status === 1, error ?? stderr);
  return JSON.parse(stdout)
    .filter(({ code }) => code.startsWith('unused-'))
    .map(({ path: file, line, column, endLine, endColumn }) => ({
      file,
      start: offsetAt(files[file], { line: line - 1, character: column - 1 }),
      end: offsetAt(files[file], { line: endLine - 1, character: endColumn - 1 }),
    }));
}

/** Each rule with a name that is called unused, as `{ label, edits }`. */
export function askForDeletions(root, files) {
  const spans = reportedSpans(root, files);
  const rules = findRules(files);
  const ruleAt = (span) => {
    const rule = rules.find(({ names }) => names.some((name) => overlap(name, span)));
    const marked = files[span.file].slice(span.start, span.end);
    assert.ok(rule, `${span.file}: "${marked}" is called unused, but is not a name in a rule.`);
    return rule;
  };
  return [...new Set(spans.map(ruleAt))].map(({ label, file, node }) => {
    const [start, end] = [node.source.start.offset, node.source.end.offset];
    // Blanks of the same length let a rule and one that is nested in it both be deleted.
    return { label, edits: [{ file, start, end, text: ' '.repeat(end - start) }] };
  });
}
