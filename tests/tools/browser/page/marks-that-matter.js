// Switches off each marked rule in turn, and lists the marks of those that a snapshot would miss at some moment.

import { allAnimations, allBoxes, allRoots, stylesOf } from './styles.js';
import { tour } from './tour.js';

function rulesIn(parent) {
  return [...(parent.cssRules ?? [])].flatMap((rule) => [rule, ...rulesIn(rule)]);
}

/** A mark may have several rules, since a shared sheet is compiled once for each component. */
function rulesByMark() {
  const sheets = new Set(allRoots().flatMap((root) => [...root.styleSheets, ...root.adoptedStyleSheets]));
  const byMark = new Map();
  for (const rule of [...sheets].flatMap(rulesIn)) {
    const mark = [...(rule.style ?? [])].find((property) => property.startsWith('--rule-'));
    const marked = rule instanceof CSSKeyframeRule ? rule.parentRule : rule;
    if (mark) byMark.set(mark, [...(byMark.get(mark) ?? []), marked]);
  }
  return byMark;
}

/** Gives the function that switches the rule on again. */
function switchOff(rule) {
  const [owner, key, off] =
    rule instanceof CSSKeyframesRule ? [rule, 'name', 'switched-off'] : [rule.style, 'cssText', ''];
  const on = owner[key];
  owner[key] = off;
  return () => {
    owner[key] = on;
  };
}

/** A mark is inherited, so it shows on just the boxes that its rule can change. */
function boxesInReach(boxes, mark, rules) {
  if (rules[0] instanceof CSSKeyframesRule) {
    const animated = allAnimations().map(({ effect }) => effect.target);
    return boxes.filter(({ element }) => animated.includes(element));
  }
  return boxes.filter(({ element, pseudo }) => getComputedStyle(element, pseudo).getPropertyValue(mark) !== '');
}

function changesAny(boxes, rules) {
  if (boxes.length === 0) return false;
  const before = stylesOf(boxes);
  const switches = rules.map(switchOff);
  const after = stylesOf(boxes);
  for (const switchOn of switches) switchOn();
  return before.some((style, index) => style !== after[index]);
}

export default async function marksThatMatter() {
  const marks = new Set();
  for await (const _moment of tour()) {
    const boxes = allBoxes();
    for (const [mark, rules] of rulesByMark()) {
      if (!marks.has(mark) && changesAny(boxesInReach(boxes, mark, rules), rules)) marks.add(mark);
    }
  }
  return [...marks];
}
