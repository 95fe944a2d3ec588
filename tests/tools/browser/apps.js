// What is expected of each app in `../apps`. It is kept out of the apps, where the server would read it.
//
// - `dead` has the rules that were planted to match nothing. Each must be called unused.
// - `control` is a name whose rule is renamed without its uses, which the comparison must notice.
// - `fixed` has the files and folders that the framework finds by their paths, and that therefore do not move.
// - `refused` has the names that the server must not rename, by reason. It must rename all others.

import { buildWithAngular, buildWithAstro, buildWithVite } from './build.js';

const GLOBAL = 'It is global, so it may be used anywhere.';
const ID = 'An id may be named from anywhere, even by a link.';
const SHARED = 'It passes between a component and its parent, its ancestor or its child.';
const COMPUTED = 'It is put together at run time.';
const DIRECTIVE = 'A directive sets it, and may be used anywhere.';
const INSERTED = 'It is in HTML that is inserted as a string.';
const MEMBER = 'A member of the component gives it, and the template may use that for more than a class.';

const vue = {
  name: 'vue',
  build: buildWithVite,
  fixed: ['public'],
  dead: [
    'App.vue .sidebar',
    'BaseCard.vue .card-image',
    'OwnerChip.vue .portrait',
    'SavedToast.vue .slide-enter-active',
    'TaskItem.vue .drag-handle',
    'controls.css .control-huge',
    'main.css .old-banner',
  ],
  control: 'SavedToast.vue .sinking',
  refused: {
    [GLOBAL]: ['main.css .dark', 'main.css .muted', 'main.css .old-banner', 'main.css @keyframes pulse'],
    [ID]: ['App.vue #board-name', 'TaskFilter.vue #only-open', 'main.css #app'],
    [SHARED]: [
      'App.vue .card-body',
      'App.vue .task',
      'BaseCard.vue .dark',
      'BaseCard.vue .hint',
      'ProgressBar.vue .slim',
      'TaskItem.vue .compact',
      'TaskItem.vue .task',
    ],
    [COMPUTED]: ['TaskItem.vue .priority-high', 'TaskItem.vue .priority-low'],
    [MEMBER]: ['ProgressBar.vue .behind', 'ProgressBar.vue .fill'],
    [DIRECTIVE]: ['App.vue .just-changed'],
    [INSERTED]: ['ReleaseNotes.vue .key', 'ReleaseNotes.vue .lead'],
    'Vue makes it from the name of a transition.': [
      'App.vue .list-enter-active',
      'App.vue .list-enter-from',
      'App.vue .list-leave-active',
      'App.vue .list-leave-to',
      'SavedToast.vue .fade-enter-active',
      'SavedToast.vue .fade-enter-from',
      'SavedToast.vue .fade-enter-to',
      'SavedToast.vue .v-enter-active',
      'SavedToast.vue .v-enter-from',
    ],
  },
};

const svelte = {
  name: 'svelte',
  build: buildWithVite,
  fixed: [],
  dead: [
    'App.svelte .equalizer',
    'Track.svelte .duration',
    'Volume.svelte .balance',
    'app.css .splash',
    'buttons.css .button-danger',
  ],
  control: 'Track.svelte .heart-full',
  refused: {
    [GLOBAL]: [
      'App.svelte .night',
      'App.svelte @keyframes spin',
      'Volume.svelte .touched',
      'app.css .has-tooltip',
      'app.css .splash',
      'app.css .subtle',
      'buttons.css .button',
      'buttons.css .button-danger',
    ],
    [ID]: ['App.svelte #station', 'Volume.svelte #mute', 'app.css #app'],
    [SHARED]: ['App.svelte .queue', 'App.svelte .track', 'Track.svelte .track'],
    [COMPUTED]: [
      'Track.svelte .mood-calm',
      'Track.svelte .mood-loud',
      'TrackDetails.svelte .boolean',
      'TrackDetails.svelte .number',
      'TrackDetails.svelte .pin-small',
      'TrackDetails.svelte .string',
    ],
    [INSERTED]: ['Lyrics.svelte .chorus', 'Lyrics.svelte .verse'],
  },
};

const astro = {
  name: 'astro',
  build: buildWithAstro,
  fixed: ['public', 'src', 'src/pages', 'src/pages/index.astro'],
  dead: [
    'Gallery.module.css .credit',
    'SiteHeader.astro .search-box',
    'Tag.astro .remove-icon',
    'buttons.css .button-ghost',
    'global.css .cookie-bar',
    'index.astro .newsletter',
  ],
  control: 'SiteHeader.astro .is-open',
  refused: {
    [GLOBAL]: [
      'Gallery.astro @keyframes pop',
      'Page.astro .byline',
      'Page.astro .dark',
      'PostCard.astro .dark',
      'buttons.css .button',
      'buttons.css .button-ghost',
      'global.css .cookie-bar',
      'global.css .dark',
      'global.css .wrapper',
      'global.css @keyframes appear',
    ],
    [ID]: ['Page.astro #content', 'SiteHeader.astro #theme-switch'],
    [SHARED]: ['PostCard.astro .card-meta', 'PostCard.astro .tag', 'Tag.astro .tag', 'index.astro .card-meta'],
    [COMPUTED]: ['Tag.astro .tag-coast', 'Tag.astro .tag-peaks'],
    [INSERTED]: ['Prose.astro .lead', 'Prose.astro .place'],
    'A key of `define:vars` declares it.': ['--columns'],
  },
};

const angular = {
  name: 'angular',
  build: buildWithAngular,
  fixed: ['src', 'src/main.ts'],
  dead: [
    'app.css .folder-tree',
    'controls.css .button-link',
    'message-row.css .attachment',
    'panel.ts .panel-actions',
    'styles.css .print-only',
  ],
  control: 'app.css .sliding-in',
  refused: {
    [GLOBAL]: [
      'form-row.ts .form-row',
      'panel.ts .dark-theme',
      'styles.css .dark-theme',
      'styles.css .print-only',
      'styles.css .secondary',
    ],
    [ID]: ['app.css #mailbox-name', 'reply-form.ts #reply-all'],
    [SHARED]: [
      'app.css .panel-content',
      'app.css .selected',
      'message-row.css .dense',
      'panel.ts .footnote',
      'panel.ts .outlined',
      'panel.ts .panel-content',
      'reply-form.ts .required',
    ],
    [COMPUTED]: ['message-row.css .label-home', 'message-row.css .label-work'],
    [MEMBER]: ['message-row.css .star-empty', 'message-row.css .star-full'],
    [DIRECTIVE]: ['app.css .emphasized'],
    [INSERTED]: ['message-body.ts .quoted', 'message-body.ts .signature'],
  },
};

const lit = {
  name: 'lit',
  build: buildWithVite,
  fixed: [],
  dead: [
    'cart-summary.ts .coupon',
    'page.css .hero',
    'shared-styles.ts .button-round',
    'tea-card.styles.ts .rating',
    'tea-shop.ts .breadcrumbs',
  ],
  control: 'sale-card.ts @keyframes glow',
  refused: {
    [GLOBAL]: ['page.css .dark', 'page.css .hero', 'page.css .hours', 'page.css .tagline', 'tea-shop.ts .dark'],
    [ID]: ['cart-summary.ts #gift-wrap', 'cart-summary.ts #receipt', 'tea-shop.ts #shelf'],
    [SHARED]: [
      'cart-summary.ts .filled',
      'tea-card.styles.ts .featured',
      'tea-card.styles.ts .ribbon',
      'tea-shop.ts .filled',
      'tea-shop.ts .ribbon',
      'tea-shop.ts .tagline',
      'tea-shop.ts .wide',
    ],
    [COMPUTED]: ['tea-card.styles.ts .kind-black', 'tea-card.styles.ts .kind-green'],
    [INSERTED]: ['tea-story.ts .origin'],
    'A class and its subclass each have a rule for it.': ['sale-card.ts .card', 'tea-card.styles.ts .card'],
    'It is in a template that any component may render.': ['tea-card.styles.ts .icon'],
  },
};

const UTILITY = 'Tailwind has a utility of that name.';

const tailwind4 = {
  name: 'tailwind-4',
  build: buildWithVite,
  fixed: [],
  dead: ['App.vue .sidebar', 'PlantCard.module.css .stem', 'app.css .old-badge'],
  control: 'App.vue .toolbar',
  refused: {
    [GLOBAL]: ['app.css .footnote', 'app.css .old-badge'],
    [UTILITY]: ['App.vue .container'],
    'It makes a variant.': ['--breakpoint-tablet'],
  },
};

const tailwind3 = {
  name: 'tailwind-3',
  build: buildWithVite,
  fixed: ['src'],
  dead: ['App.vue .sidebar', 'PlantCard.module.css .stem', 'app.css .old-badge'],
  control: 'App.vue .toolbar',
  refused: {
    [GLOBAL]: ['app.css .old-badge', 'app.css .pill', 'app.css .two-columns'],
    [UTILITY]: ['App.vue .container', 'App.vue .text-moss-dark'],
  },
};

export const APPS = [vue, svelte, astro, angular, lit, tailwind4, tailwind3];
