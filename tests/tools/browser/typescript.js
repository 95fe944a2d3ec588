// Asks TypeScript what it rewrites when a file moves. A component is given to it as its framework's server does it:
// as a script of the same length, under the component's name with `.ts` after it.

import ts from 'typescript';

const COMPONENT = /\.(vue|svelte|astro)$/;
const SCRIPT_PARTS = /(?<=<script[^>]*>)[^]*?(?=<\/script>)|(?<=^---)[^]*?(?=\n---)/g;

const asScript = (name) => `/${name}${COMPONENT.test(name) ? '.ts' : ''}`;

function scriptOf(name, text) {
  if (!COMPONENT.test(name)) return text;
  let script = '';
  for (const part of text.matchAll(SCRIPT_PARTS)) script = script.padEnd(part.index) + part[0];
  return script;
}

/** Gives edits as `{ file, start, end, text }`. */
export function editsOfTypeScript(files, from, to) {
  const names = Object.keys(files).filter((name) => COMPONENT.test(name) || /\.[jt]sx?$/.test(name));
  const scripts = new Map(names.map((name) => [asScript(name), { name, text: scriptOf(name, files[name]) }]));
  const options = { allowJs: true, noLib: true, types: [], module: ts.ModuleKind.Preserve };
  const service = ts.createLanguageService({
    getCompilationSettings: () => options,
    getScriptFileNames: () => [...scripts.keys()],
    getScriptVersion: () => '1',
    getScriptSnapshot: (file) => scripts.get(file) && ts.ScriptSnapshot.fromString(scripts.get(file).text),
    getCurrentDirectory: () => '/',
    getDefaultLibFileName: () => '',
    readFile: (file) => scripts.get(file)?.text,
    fileExists: (file) => scripts.has(file),
  });
  return service.getEditsForFileRename(asScript(from), asScript(to), {}, {}).flatMap(({ fileName, textChanges }) =>
    textChanges.map(({ span, newText }) => ({
      file: scripts.get(fileName).name,
      start: span.start,
      end: span.start + span.length,
      text: newText,
    })),
  );
}
