// Tells from the survey's answers what a user loses, or gets twice, beside a neighbour.

import path from 'node:path';
import type { Mark } from './project';

/** What each client answered to one question. */
export interface Row {
  file: string;
  /** Left out for a question about the whole file. */
  mark?: Mark;
  question: string;
  answers: Record<string, string[]>;
}

export interface Finding {
  /** `stray` is a neighbour's definition that weft-ls does not share, and that turns a jump into a list. */
  kind: 'lost' | 'doubled' | 'stray';
  /** The file's name, and the mark's if there is one. */
  place: string;
  question: string;
  items: string[];
}

/** Two hovers say different things, and so may two warnings on a line. Neither counts as doubled. */
const NEVER_DOUBLED = ['hover', 'problems'];

function sides({ answers }: Row): { alone: string[]; ours: string[]; theirs: string[] } {
  const { weft_alone: alone = [], weft_ls: ours = [], ...neighbours } = answers;
  return { alone, ours, theirs: Object.values(neighbours).flat() };
}

export function compare(row: Row): Finding[] {
  const { file, mark, question } = row;
  const { alone, ours, theirs } = sides(row);
  const count = (list: string[], item: string) => list.filter((other) => other === item).length;
  // Two references may share a line, so places are counted.
  const surplus = (item: string) => count(ours, item) + count(theirs, item) - count(alone, item);
  // Another server's rename is no substitute, since it changes fewer files.
  const isLost = (item: string) => (question === 'rename' ? !ours.includes(item) : surplus(item) < 0);
  // A server that does not know a name often lists the asked place as its only reference.
  const isAsked = (item: string) => question === 'references' && item === `${file}:${mark?.line}`;
  const isDoubled = (item: string) => theirs.includes(item) && surplus(item) > 0 && !isAsked(item);
  const isSharedJump = ['definition', 'jump'].includes(question) && ours.length > 0;

  const place = [path.basename(file), mark?.name].join(' ').trim();
  const findings: Finding[] = [
    { kind: 'lost', place, question, items: alone.filter(isLost) },
    { kind: 'doubled', place, question, items: NEVER_DOUBLED.includes(question) ? [] : ours.filter(isDoubled) },
    { kind: 'stray', place, question, items: isSharedJump ? theirs.filter((item) => !alone.includes(item)) : [] },
  ];
  return findings.filter(({ items }) => items.length > 0);
}

/** Whether a neighbour answered at all. One that failed to load the project would double nothing. */
export function isAnsweredByNeighbour(row: Row): boolean {
  return row.question !== 'rename' && sides(row).theirs.length > 0;
}
