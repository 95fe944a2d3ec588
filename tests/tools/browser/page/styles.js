// Reads how the page is styled at this instant, through every shadow root.

function childrenOf(element) {
  const children = [...(element.shadowRoot?.children ?? []), ...element.children];
  return children.filter((child) => !child.matches('head, script, style, link'));
}

export function allElements(top = document.documentElement) {
  return [top, ...childrenOf(top).flatMap((child) => allElements(child))];
}

export function allRoots() {
  return [document, ...allElements().flatMap((element) => element.shadowRoot ?? [])];
}

export function allAnimations() {
  return allRoots().flatMap((root) => root.getAnimations());
}

/** Each element, and each `::before` and `::after` that exists. A `path` holds no name that a rename may change. */
export function allBoxes(element = document.documentElement, path = 'html') {
  const pseudos = ['::before', '::after'].filter((pseudo) => getComputedStyle(element, pseudo).content !== 'none');
  return [
    { path, element, pseudo: null },
    ...pseudos.map((pseudo) => ({ path: path + pseudo, element, pseudo })),
    ...childrenOf(element).flatMap((child, index) => allBoxes(child, `${path} > ${child.localName}[${index}]`)),
  ];
}

// A custom property or an animation may get another name. Each counts by its effect: on other properties, or as
// the keyframes that it resolves to.
const PROPERTIES = [...getComputedStyle(document.documentElement)].filter(
  (property) => !property.startsWith('--') && property !== 'animation-name',
);

function keyframesOf({ element, pseudo }, animations) {
  const own = animations.filter(({ effect }) => effect.target === element && effect.pseudoElement === pseudo);
  const keyframes = own.map(({ effect }) => effect.getKeyframes());
  return JSON.stringify(keyframes, (key, value) => (key.startsWith('--') ? undefined : value));
}

/** The names of the values that `stylesOf` gives, in their order. */
export const COLUMNS = [...PROPERTIES, 'keyframes'];

/** For each box, its values, one a line. */
export function stylesOf(boxes) {
  const animations = allAnimations();
  return boxes.map((box) => {
    const style = getComputedStyle(box.element, box.pseudo);
    return [...PROPERTIES.map((property) => style.getPropertyValue(property)), keyframesOf(box, animations)].join('\n');
  });
}
