// Records the style of every box at every moment of the tour.

import { allBoxes, COLUMNS, stylesOf } from './styles.js';
import { tour } from './tour.js';

export default async function snapshot() {
  // Most boxes keep their style from moment to moment, so each style is stored once and known by its number.
  const numbers = new Map();
  const numberOf = (style) => numbers.get(style) ?? numbers.set(style, numbers.size).get(style);

  const moments = {};
  for await (const moment of tour()) {
    const boxes = allBoxes();
    const styles = stylesOf(boxes);
    moments[moment] = {};
    for (const [index, { path, element }] of boxes.entries()) {
      moments[moment][path] = { classes: element.getAttribute('class') ?? '', style: numberOf(styles[index]) };
    }
  }
  return { columns: COLUMNS, styles: [...numbers.keys()], moments };
}
