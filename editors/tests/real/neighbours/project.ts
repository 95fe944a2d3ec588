// A copy of fixtures/neighbours, with its marks taken out of the files.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { EDITORS } from '../../../scripts/staging';
import { writeFile } from '../../support';

const FIXTURE = path.join(EDITORS, '../fixtures/neighbours');
const MARK = /‹([\w-]+)›/;
/** A name, or the last segment of a quoted path. */
const NAME = /^[\w-]+(\.[\w.]+(?='))?/;

/** A place that the survey asks about. */
export interface Mark {
  name: string;
  /** From 1, as in Neovim. */
  line: number;
  /** From 0, as in Neovim. */
  column: number;
  /** The name that follows the mark. */
  text: string;
}

export interface MarkedFile {
  path: string;
  marks: Mark[];
}

function takeMarks(marked: string): { text: string; marks: Mark[] } {
  const marks: Mark[] = [];
  const lines = marked.split('\n').map((original, index) => {
    let line = original;
    for (let found = MARK.exec(line); found; found = MARK.exec(line)) {
      line = line.replace(MARK, '');
      const text = NAME.exec(line.slice(found.index))?.[0] ?? assert.fail(`no name follows ${found[0]}`);
      marks.push({ name: found[1] ?? '', line: index + 1, column: found.index, text });
    }
    return line;
  });
  return { text: lines.join('\n'), marks };
}

/** Gives the files that had marks. */
export function copyProject(folder: string): MarkedFile[] {
  const entries = fs.readdirSync(FIXTURE, { recursive: true, encoding: 'utf8' }).sort();
  const files = entries.filter((entry) => fs.statSync(path.join(FIXTURE, entry)).isFile());
  return files.flatMap((file) => {
    const { text, marks } = takeMarks(fs.readFileSync(path.join(FIXTURE, file), 'utf8'));
    writeFile(path.join(folder, file), text);
    return marks.length > 0 ? [{ path: file, marks }] : [];
  });
}
