// Takes the app through its states: it presses each button and label once, and stops at every frame that follows.

import { allAnimations, allElements } from './styles.js';

const clock = window.heldClock;

async function render() {
  while (await clock.runImmediateTimers());
}

async function finishAnimations() {
  const canEnd = ({ playState, effect }) => playState !== 'finished' && effect.getComputedTiming().endTime < Infinity;
  const unfinished = allAnimations().filter(canEnd);
  for (const animation of unfinished) animation.finish();
  if (unfinished.length > 0) await clock.deliverAnimationEvents();
  return unfinished.length > 0;
}

async function* momentsAfter(action) {
  await render();
  yield action;
  for (let frame = 1; await clock.runFrame(); frame++) {
    await render();
    yield `${action}, frame ${frame}`;
  }
  let moved = false;
  while ((await finishAnimations()) || (await clock.runAllTimers()) || (await clock.runFrame())) moved = true;
  if (moved) yield `${action}, at rest`;
}

/** Yields the name of each moment. The page stands still until the next one is asked for. */
export async function* tour() {
  yield* momentsAfter('on load');
  const controls = allElements().filter((element) => element.matches('button, label'));
  for (const [index, control] of controls.entries()) {
    control.click();
    yield* momentsAfter(`after click ${index + 1} ("${control.textContent.trim()}")`);
  }
}
