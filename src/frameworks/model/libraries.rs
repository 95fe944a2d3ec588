//! Packages whose components give their element only classes of known names, by each package's documentation.
//!
//! Any other package's component may give any class, and so hides every unused rule of the template that it is in.

use super::evaluator;
use crate::project::manifest::Manifest;
use crate::project::packages;
use crate::semantics::Expr;
use crate::workspace::{FilePath, Snapshot};

struct Library {
    /// The name of a package, or a scope with its slash.
    package: &'static str,
    /// How its classes start.
    classes: &'static [&'static str],
    /// The components that it registers for the whole app, in PascalCase.
    global_tags: &'static [&'static str],
}

const fn icons(package: &'static str, classes: &'static [&'static str]) -> Library {
    Library { package, classes, global_tags: &[] }
}

const KNOWN: [Library; 11] = [
    icons("@fortawesome/", &["fa-", "svg-inline--fa"]),
    icons("@heroicons/", &[]),
    icons("@iconify/", &["iconify"]),
    icons("@lucide/", &["lucide"]),
    icons("lucide-vue-next", &["lucide"]),
    icons("@phosphor-icons/", &[]),
    icons("@tabler/icons-vue", &["tabler-icon"]),
    Library { package: "@nuxt/icon", classes: &["iconify", "i-"], global_tags: &["Icon"] },
    Library { package: "@nuxt/image", classes: &[], global_tags: &["NuxtImg", "NuxtPicture"] },
    Library { package: "@nuxtjs/i18n", classes: &[], global_tags: &["I18nT", "I18nD", "I18nN"] },
    Library { package: "vue-i18n", classes: &[], global_tags: &["I18nT", "I18nD", "I18nN"] },
];

impl Library {
    fn has(&self, package: &str) -> bool {
        package == self.package || self.package.ends_with('/') && package.starts_with(self.package)
    }
}

/// Whether an expression is a component of one of these packages, however the project passes it on.
pub(in crate::frameworks) fn is_known_component(ws: &Snapshot, component: &Expr) -> bool {
    let values = evaluator(ws).nearby().values(component).ignoring_gaps();
    let is_known = |specifier: &str| KNOWN.iter().any(|library| library.has(packages::split_name(specifier).0));
    !values.is_empty() && values.iter().all(|it| it.as_external().and_then(|it| it.specifier()).is_some_and(is_known))
}

pub(in crate::frameworks) fn is_known_global_tag(ws: &Snapshot, file: &FilePath, name: &str) -> bool {
    KNOWN.iter().any(|library| library.global_tags.contains(&name) && is_in_use(ws, file, library))
}

/// Whether a class is one that such a package sets, in a project that depends on it.
pub fn may_set(ws: &Snapshot, file: &FilePath, class: &str) -> bool {
    KNOWN
        .iter()
        .any(|library| library.classes.iter().any(|start| class.starts_with(start)) && is_in_use(ws, file, library))
}

fn is_in_use(ws: &Snapshot, file: &FilePath, library: &Library) -> bool {
    Manifest::above(ws, file).iter().any(|manifest| manifest.dependencies().any(|it| library.has(&it.key)))
}
