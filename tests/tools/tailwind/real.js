// Asks the real Tailwind 3 and 4 which classes they make.

import fs from 'node:fs';
import { createRequire } from 'node:module';
import { __unstable__loadDesignSystem as loadDesignSystem } from 'tailwindcss';

const require = createRequire(import.meta.url);
const { createContext } = require('tailwindcss3/lib/lib/setupContextUtils');
const { generateRules } = require('tailwindcss3/lib/lib/generateRules');
const resolveConfig = require('tailwindcss3/resolveConfig');

/** The namespaces of `@theme` that utilities read, beside those that the default theme has a key in. */
const PROPERTY_NAMESPACES = `accent-color backdrop-blur backdrop-brightness backdrop-contrast backdrop-grayscale
  backdrop-hue-rotate backdrop-invert backdrop-opacity backdrop-saturate backdrop-sepia background-color
  background-image border-color border-spacing border-width box-shadow-color brightness caret-color columns content
  contrast cursor divide-color divide-width drop-shadow-color fill flex-basis gap gradient-color-stop-positions
  grayscale grid-auto-columns grid-auto-rows grid-column grid-column-end grid-column-start grid-row grid-row-end
  grid-row-start grid-template-columns grid-template-rows height hue-rotate inset invert line-clamp list-style-image
  list-style-type margin max-height max-width min-height min-width object-position opacity order outline-color
  outline-offset outline-width padding perspective-origin placeholder-color ring-color ring-offset-color
  ring-offset-width ring-width rotate saturate scale scroll-margin scroll-padding sepia size skew space stroke
  stroke-width text-color text-decoration-color text-decoration-thickness text-indent text-shadow-color
  text-underline-offset transform-origin transition-delay transition-duration transition-property translate width
  z-index`;
const DEFAULT_NAMESPACES = `color font text font-weight tracking leading container spacing radius shadow inset-shadow
  drop-shadow text-shadow blur perspective aspect ease animate breakpoint`;

/**
 * Each version gives `load(tokens)`, where a token is `[namespace, key, value]`. The result has `names`, the classes that
 * Tailwind lists, and `makes(name)`.
 */
export const TAILWIND_4 = {
  version: 4,
  namespaces: `${DEFAULT_NAMESPACES} ${PROPERTY_NAMESPACES}`.split(/\s+/),
  shared: ['color', 'breakpoint'],
  async load(tokens = []) {
    const theme = fs.readFileSync(require.resolve('tailwindcss/theme.css'), 'utf8');
    const own = tokens.map(([namespace, key, value = '1px']) => `--${namespace}-${key}: ${value};`).join('');
    const design = await loadDesignSystem(`${theme} @theme { ${own} }`);
    const unlisted = [...design.utilities.keys('static'), ...design.utilities.keys('functional')];
    const makes = (name) => Boolean(design.candidatesToCss([name])[0]);
    return {
      names: [...design.getClassList().map(([name]) => name), ...unlisted.filter(makes)],
      roots: design.utilities.keys('functional'),
      makes,
      keysOf: (namespace) => design.theme.keysInNamespaces([`--${namespace}`]),
    };
  },
};

export const TAILWIND_3 = {
  version: 3,
  namespaces: Object.keys(resolveConfig({}).theme).filter((name) => !['screens', 'container'].includes(name)),
  shared: ['colors', 'spacing', 'opacity'],
  async load(tokens = []) {
    const extend = Object.fromEntries(tokens.map(([namespace, key, value = '1px']) => [namespace, { [key]: value }]));
    const config = resolveConfig({ theme: { extend } });
    const context = createContext(config);
    const takesValues = ([, rules]) => rules.some(([, rule]) => typeof rule === 'function');
    const flatten = (table) =>
      Object.entries(table).flatMap(([key, value]) =>
        typeof value === 'object' ? flatten(value).map((inner) => `${key}-${inner}`) : [key],
      );
    return {
      names: context.getClassList().filter((name) => name !== '*'),
      roots: [...context.candidateRuleMap].filter(takesValues).map(([root]) => root),
      makes: (name) => generateRules(new Set([name]), context).length > 0,
      keysOf: (namespace) => flatten(config.theme[namespace]),
    };
  },
};
