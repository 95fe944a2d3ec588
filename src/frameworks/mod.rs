//! What each framework makes of a project's code: its components, how far their styles reach, and which
//! component a tag renders.
//!
//! A framework is one file that implements [`Framework`], and is listed in [`ALL`]. The layers above see only
//! the `model`, and never ask which framework something came from.

mod angular;
mod astro;
mod fast;
mod lit;
mod model;
mod razor;
mod react;
mod stencil;
mod svelte;
mod vue;

pub use model::*;

const ALL: &[&dyn Framework] = &[
    &angular::Angular,
    &astro::Astro,
    &fast::Fast,
    &lit::Lit,
    &razor::Razor,
    &react::React,
    &stencil::Stencil,
    &svelte::Svelte,
    &vue::Vue,
];
