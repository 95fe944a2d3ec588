// Finds the rules and the names in an app's CSS. It asks real parsers, so that the server cannot hide any.

import path from 'node:path';
import postcss from 'postcss';
import selectorParser from 'postcss-selector-parser';
import ts from 'typescript';

/** The spans of the `css` templates of lit and the `styles` of Angular. */
function sheetsInScript(file, text) {
  const isSheet = ({ parent }) => {
    if (ts.isTaggedTemplateExpression(parent)) return parent.tag.getText() === 'css';
    const owner = ts.isArrayLiteralExpression(parent) ? parent.parent : parent;
    return ts.isPropertyAssignment(owner) && owner.name.getText() === 'styles';
  };
  const spans = [];
  const visit = (node) => {
    if (ts.isTemplateLiteral(node) && isSheet(node)) spans.push([node.getStart() + 1, node.end - 1]);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true));
  return spans;
}

function sheetsInFile(file, text) {
  if (file.endsWith('.css')) return [[0, text.length]];
  if (/\.[jt]s$/.test(file)) return sheetsInScript(file, text);
  return [...text.matchAll(/<style\b[^>]*>(.*?)<\/style>/dgs)].map((match) => match.indices[1]);
}

/** Each sheet as `{ file, start, end, tree }`. The offsets in a tree count from the top of the file. */
export function findSheets(files) {
  return Object.entries(files).flatMap(([file, text]) =>
    sheetsInFile(file, text).map(([start, end]) => {
      const css = text.slice(start, end).replace(/\$\{.*?\}/g, (hole) => ' '.repeat(hole.length));
      return { file, start, end, tree: postcss.parse(' '.repeat(start) + css) };
    }),
  );
}

/** A name as `{ label, file, start, end }`. Its span leaves out the `.` or `#`, and its label is `Card.vue .title`. */
function nameAt(file, start, sigil, name) {
  return { label: `${path.basename(file)} ${sigil}${name}`, file, start, end: start + name.length };
}

function namesInSelector(file, rule) {
  const names = [];
  selectorParser()
    .astSync(rule.selector)
    .walk(({ type, value, sourceIndex }) => {
      const sigil = { class: '.', id: '#' }[type];
      if (sigil) names.push(nameAt(file, rule.source.start.offset + sourceIndex + 1, sigil, value));
    });
  return names;
}

function nameOfKeyframes(file, rule) {
  // Svelte takes this prefix off, so it is no part of the name.
  const name = rule.params.replace(/^-global-/, '');
  const end = rule.source.start.offset + `@keyframes${rule.raws.afterName}${rule.params}`.length;
  return nameAt(file, end - name.length, '@keyframes ', name);
}

/** Each style rule and `@keyframes` as `{ label, file, node, names }`, where `node` is PostCSS's. */
export function findRules(files) {
  const rules = [];
  for (const { file, tree } of findSheets(files)) {
    const add = (node, heading, names) => rules.push({ label: `${path.basename(file)} ${heading}`, file, node, names });
    tree.walkAtRules('keyframes', (node) => {
      add(node, `@keyframes ${node.params}`, [nameOfKeyframes(file, node)]);
    });
    tree.walkRules((node) => {
      if (node.parent.name !== 'keyframes') add(node, node.selectors.join(', '), namesInSelector(file, node));
    });
  }
  return rules;
}

/** A custom property belongs to the whole page, so its label has no file. */
function findCustomProperties(files) {
  const names = [];
  for (const { file, tree } of findSheets(files)) {
    tree.walkDecls((declaration) => {
      for (const match of `${declaration}`.matchAll(/(?<![\w-])--[\w-]+/g)) {
        const start = declaration.source.start.offset + match.index;
        names.push({ label: match[0], file, start, end: start + match[0].length });
      }
    });
  }
  return names;
}

/** The first place of each class, id and `@keyframes` of each file, and of each custom property. */
export function findNames(files) {
  const names = [...findRules(files).flatMap((rule) => rule.names), ...findCustomProperties(files)];
  return names.filter((name) => name === names.find(({ label }) => label === name.label));
}
