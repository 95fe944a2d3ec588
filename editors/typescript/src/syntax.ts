import type * as TypeScript from 'typescript-api';

export type Api = typeof TypeScript;

/** The end of a stylesheet's path. */
export const SHEET = /\.(css|pcss|postcss|scss|sass|less)$/;

export function nodeAt(root: TypeScript.Node, position: number): TypeScript.Node {
  const inner = root.forEachChild((child) =>
    child.getStart() <= position && position <= child.end ? child : undefined,
  );
  return inner ? nodeAt(inner, position) : root;
}
