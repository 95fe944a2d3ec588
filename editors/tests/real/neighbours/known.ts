// What is still doubled or left out beside a neighbour. A test fails on anything else, and on an entry that is no
// longer true.

import type { Finding } from './compare';

export interface Known {
  /** The words with which docs/editors.md names it. */
  docs: string;
  /** The setups that show it. */
  beside: string[];
  /** Matches a finding as `KIND QUESTION at FILE MARK`. */
  finding: RegExp;
  /** Matches each item of the finding. */
  items?: RegExp;
}

const WITHOUT_PLUGIN = ['TypeScript 7', 'TypeScript 5 without the plugin'];
const TYPESCRIPT = ['TypeScript 5', 'vtsls', ...WITHOUT_PLUGIN];
const COMPONENTS = ['Vue', 'Svelte', 'Astro'];
const SOME_SASS = ['Some Sass', 'Some Sass with CSS'];
const CSS = ['CSS', 'Some Sass with CSS'];

/** A `jump` is what Neovim lists, and a `definition` what an editor lists that filters nothing. */
const DEFINITIONS: Known[] = [
  {
    docs: 'A class, `styles`, an asset, or the path of a stylesheet or an asset',
    beside: [...WITHOUT_PLUGIN, 'Svelte', 'Astro'],
    finding: /^stray definition at \S+ (relative-)?(key|module|asset|(module|sheet|asset)-path)$/,
    items: /vite\/client\.d\.ts/,
  },
  {
    docs: 'An asset or its path',
    beside: ['Vue'],
    finding: /^stray definition at \S+ asset(-path)?$/,
    items: /vite\/client\.d\.ts/,
  },
  {
    docs: 'The relative path of a stylesheet',
    beside: [...WITHOUT_PLUGIN, ...COMPONENTS],
    finding: /^doubled definition at \S+ relative-(module|sheet)-path$/,
  },
  {
    docs: 'A hook or an endpoint',
    beside: WITHOUT_PLUGIN,
    finding: /^(stray definition at \S+ hook|doubled definition at \S+ endpoint-use)$/,
  },
  {
    docs: 'A name from an import that TypeScript cannot resolve',
    beside: TYPESCRIPT,
    finding: /^stray (definition|jump) at (page.tsx bundler-import|outside.ts import)$/,
  },
  { docs: 'A key in `:class="{ … }"`', beside: ['Vue'], finding: /^stray (definition|jump) at \S+ bound-class$/ },
  {
    docs: "A component's tag that a stylesheet selects",
    beside: ['Angular'],
    finding: /^stray (definition|jump) at \S+ component$/,
  },
];

const OTHER_ANSWERS: Known[] = [
  {
    docs: 'no link on the path of a script or a component',
    beside: [...TYPESCRIPT, ...COMPONENTS],
    finding: /^lost links at (page.tsx|Notice.vue|Meter.svelte|Hero.astro)$/,
    // These are the lines of the scripts and components that the fixture imports through `@/`.
    items: /^line [12567]$/,
  },
  {
    docs: 'second link on an aliased path',
    beside: ['CSS', ...SOME_SASS],
    finding: /^doubled links at /,
    items: /^line 2$/,
  },
  {
    docs: 'References of a class',
    beside: ['Vue', 'CSS'],
    finding: /^doubled references at (Notice.vue (global|chosen)-class|tag.module.css composed)$/,
  },
  {
    docs: 'References to a Sass member in Svelte files',
    beside: SOME_SASS,
    finding: /^doubled references at \S+ far-variable$/,
    items: /\.svelte:/,
  },
  {
    docs: 'References of an import path list the imported file twice',
    beside: ['Astro'],
    finding: /^doubled references at \S+ script-path$/,
    items: /sum\.ts:1$/,
  },
  { docs: 'References of a Less mixin', beside: ['CSS'], finding: /^doubled references at tile.less (own-)?mixin$/ },
  { docs: 'Workspace symbols of selectors', beside: SOME_SASS, finding: /^doubled symbols at / },
  {
    docs: 'a custom property that the file only uses',
    beside: [...COMPONENTS, 'CSS', 'HTML'],
    finding: /^doubled (started )?completion at \S+ [\w-]+-property$/,
    items: /^--paper$/,
  },
  {
    docs: "the project's own `@theme` variables",
    beside: ['Tailwind'],
    finding: /^doubled (started )?completion at /,
    items: /^--color-brand$/,
  },
  {
    docs: 'Sass functions and parameters',
    beside: ['CSS', ...SOME_SASS],
    finding: /^doubled completion at panel.scss /,
    items: /^(half|size)$/,
  },
  {
    docs: 'Less mixins, and the classes after `@extend`',
    beside: CSS,
    finding: /^doubled (started )?completion at (tile.less own-mixin|panel.scss extended)$/,
  },
  {
    docs: 'the keys of `$style`, an `id`',
    beside: ['Vue', 'Svelte'],
    finding: /^doubled (started )?completion at \S+ (block-key|own-id)$/,
  },
  {
    docs: 'a class that is named like a variable',
    beside: ['Vue', 'Svelte'],
    finding: /^doubled completion at \S+ (bound|directive)-class$/,
    items: /^(picture|closed)$/,
  },
];

export const KNOWN = [...DEFINITIONS, ...OTHER_ANSWERS];

export function covers(known: Known, { kind, question, place, items }: Finding): boolean {
  return (
    known.finding.test(`${kind} ${question} at ${place}`) && items.every((item) => known.items?.test(item) ?? true)
  );
}
