export function tooltip(node, text) {
  node.title = text;
  node.classList.add('has-tooltip');
}
