// Says in words how two snapshots differ.

// One lost rule resizes many boxes, so those that only changed in size come last.
const LAYOUT = /^(width|height|inline-size|block-size|perspective-origin|transform-origin|grid-template-\w+):/;

function changedValues(columns, before, after) {
  const [old, now] = [before.split('\n'), after.split('\n')];
  return columns.flatMap((column, at) => (old[at] === now[at] ? [] : `${column}: ${old[at]} → ${now[at]}`));
}

/** One line for each box that differs, at the first moment where any does. No line means that all is the same. */
export function differences(before, after) {
  for (const moment of new Set([...Object.keys(before.moments), ...Object.keys(after.moments)])) {
    const [oldBoxes, newBoxes] = [before.moments[moment], after.moments[moment]];
    if (!oldBoxes || !newBoxes) return [`${moment}: only one of the pages has this moment`];

    const found = [];
    for (const path of new Set([...Object.keys(oldBoxes), ...Object.keys(newBoxes)])) {
      const [old, now] = [oldBoxes[path], newBoxes[path]];
      if (!old || !now) {
        found.push({ telling: true, line: `${moment}: ${path} ${old ? 'is gone' : 'is new'}` });
      } else if (before.styles[old.style] !== after.styles[now.style]) {
        const values = changedValues(before.columns, before.styles[old.style], after.styles[now.style]);
        const classes = `class "${old.classes}" → "${now.classes}"`;
        const line = `${moment}: ${path} (${classes}) ${values.slice(0, 3).join('; ')}`;
        found.push({ telling: values.some((value) => !LAYOUT.test(value)), line });
      }
    }
    if (found.length > 0) return found.sort((a, b) => b.telling - a.telling).map(({ line }) => line);
  }
  return [];
}
