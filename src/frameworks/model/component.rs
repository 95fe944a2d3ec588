//! A component: its templates, its styles, and how far those reach.

use smol_str::SmolStr;

use super::Framework;
use crate::semantics::NodeRef;
use crate::workspace::{FilePath, Gap};

#[derive(Clone)]
pub struct Component {
    pub framework: &'static dyn Framework,
    /// The class that declares it, if one does.
    pub class: Option<NodeRef>,
    /// The tags and the attributes by which any template can apply it.
    pub selectors: Vec<SmolStr>,
    /// The further attributes that it takes.
    pub inputs: Vec<SmolStr>,
    /// The files that put classes on its elements. The one that declares it comes first.
    pub templates: Vec<FilePath>,
    /// Stylesheets, and the scripts and components that hold its styles. Its own come first.
    pub styles: Vec<FilePath>,
    pub encapsulation: Encapsulation,
    /// Whether it has no element of its own, and adds to whichever element it stands on.
    pub is_directive: bool,
    /// Where it may have more elements than its templates show.
    pub unread_templates: Vec<Gap>,
    /// Where it may have more rules than its styles show.
    pub unread_styles: Vec<Gap>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encapsulation {
    /// Its rules match only the elements of its templates, and the page's rules match those too.
    Scoped,
    /// Its rules match all that is in its shadow root, and the page's rules stay outside.
    Shadow,
    /// Its rules are the page's.
    None,
}

/// Where a component's rules and classes meet those of other components.
#[derive(Clone, Copy)]
pub struct Scoping {
    /// Whether its rules also match the root, or the host, of each child.
    pub styles_child_root: bool,
    /// Whether a class that a parent gives it may match any of its rules, and not only one for `:host`.
    pub takes_given_classes: bool,
    /// Whether the `.dark` of `.dark .title` may stand outside the component.
    pub sees_ancestors: bool,
    /// Whether the names of its keyframes are its own.
    pub scopes_keyframes: bool,
    /// What stands before the name of keyframes that are global all the same.
    pub global_keyframes_prefix: Option<&'static str>,
    /// Whether a template is a value, which takes the styles of whichever component renders it.
    pub has_template_values: bool,
    /// Whether it may render components that [`tags`](super::tags) does not show.
    pub has_unseen_children: bool,
}

impl Scoping {
    /// The styles of a component that share no element with any other component.
    pub const ISOLATED: Self = Self {
        styles_child_root: false,
        takes_given_classes: false,
        sees_ancestors: false,
        scopes_keyframes: true,
        global_keyframes_prefix: None,
        has_template_values: false,
        has_unseen_children: false,
    };

    /// Each child is an element of its parent's template, with a template of its own inside.
    pub const HOSTED: Self = Self { styles_child_root: true, ..Self::ISOLATED };
}

impl Component {
    pub(in crate::frameworks) fn new(
        framework: &'static dyn Framework,
        file: &FilePath,
        encapsulation: Encapsulation,
    ) -> Self {
        Self {
            framework,
            class: None,
            selectors: Vec::new(),
            inputs: Vec::new(),
            templates: vec![file.clone()],
            styles: Vec::new(),
            encapsulation,
            is_directive: false,
            unread_templates: Vec::new(),
            unread_styles: Vec::new(),
        }
    }

    /// A file that holds its script, its template and its scoped styles.
    pub(in crate::frameworks) fn single_file(framework: &'static dyn Framework, file: &FilePath) -> Self {
        Self { styles: vec![file.clone()], ..Self::new(framework, file, Encapsulation::Scoped) }
    }

    pub fn scoping(&self) -> Scoping {
        let scoping = self.framework.scoping();
        // The browser itself keeps the keyframes of a shadow root inside it.
        Scoping { scopes_keyframes: scoping.scopes_keyframes || self.encapsulation == Encapsulation::Shadow, ..scoping }
    }
}
