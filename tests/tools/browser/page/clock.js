// Runs before the app, and holds back its timers and frames until the tour asks for them. A class that a transition
// sets for one frame is then seen on every run, however busy the machine is.

(() => {
  const realTimeout = window.setTimeout.bind(window);
  const realFrame = window.requestAnimationFrame.bind(window);
  const timers = new Map();
  const frames = new Map();
  let lastId = 0;

  const hold = (queue, task) => {
    queue.set(++lastId, task);
    return lastId;
  };
  window.setTimeout = (callback, delay = 0, ...values) => hold(timers, { run: () => callback(...values), delay });
  window.requestAnimationFrame = (callback) => hold(frames, { run: () => callback(0), delay: 0 });
  window.clearTimeout = (id) => timers.delete(id);
  window.cancelAnimationFrame = (id) => frames.delete(id);

  // An animation of no length would end by itself, even while time stands still. Svelte starts a transition with one.
  const realAnimate = Element.prototype.animate;
  Element.prototype.animate = function animate(keyframes, options) {
    const animation = realAnimate.call(this, keyframes, options);
    animation.pause();
    return animation;
  };

  const afterPromises = () => new Promise((resolve) => realTimeout(resolve));

  /** Runs what waits in the queue now, but not what that adds. Says whether there was anything. */
  async function drain(queue, longestDelay = Infinity) {
    await afterPromises();
    const due = [...queue].filter(([, { delay }]) => delay <= longestDelay);
    for (const [id, { run }] of due) {
      if (queue.delete(id)) run();
      await afterPromises();
    }
    return due.length > 0;
  }

  window.heldClock = {
    runImmediateTimers: () => drain(timers, 0),
    runAllTimers: () => drain(timers),
    runFrame: () => drain(frames),
    // The browser sends events such as `transitionend` at the start of a real frame.
    deliverAnimationEvents: () => new Promise((resolve) => realFrame(() => realTimeout(resolve))),
  };
})();
