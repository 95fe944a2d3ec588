//! React. Its components have no styles of their own, so it matters for where values go.

use super::Framework;
use crate::project::manifest::Manifest;
use crate::project::tooling::Build;
use crate::semantics::{Eval, Expr, Key, Library, Runtime, Value};
use crate::syntax::script::{Field, Kind, Node};
use crate::text::names::words;
use crate::workspace::{FilePath, Known, Snapshot};

pub struct React;

const STYLE_NAME: &str = "styleName";

impl Framework for React {
    fn packages(&self) -> &'static [&'static str] {
        &["react", "react-dom", "prop-types"]
    }

    /// These are documented for `CSSTransition` of react-transition-group.
    fn transition_stages(&self) -> &'static [&'static str] {
        &["-appear", "-enter", "-exit"]
    }

    fn attribute_of_keys(&self, ws: &Snapshot, root: &Expr) -> Option<&'static str> {
        let (document, file) = (root.document(), &root.file);
        // Without the Babel plugin, `styleName` is a prop like any other.
        let has_plugin = || {
            let configs = Build::of(ws, file).tools.iter().map(|used| used.file.clone()).collect::<Vec<_>>();
            let manifest = Manifest::nearest(ws, file).map(|manifest| manifest.file());
            configs.iter().chain(&manifest).any(|config| *ws.memo(config, names_plugin))
        };
        let has_attribute = document.elements().any(|element| element.attribute(document.text(), STYLE_NAME).is_some());
        (has_attribute && has_plugin()).then_some(STYLE_NAME)
    }
}

/// The config may be JSON or a script, and Babel lets it leave out the start of the package's name.
fn names_plugin(ws: &Snapshot, config: &FilePath) -> bool {
    let Some(document) = ws.document(config) else { return false };
    let is_code = |word: &str| {
        let span = crate::text::Span::locate(document.text(), word);
        document.comments().all(|comment| !comment.contains(span))
    };
    words(document.text())
        .any(|word| matches!(word, "react-css-modules" | "babel-plugin-react-css-modules") && is_code(word))
}

impl Runtime for React {
    fn function(&self, owner: &str, name: &str) -> Option<Library> {
        match (owner, name) {
            ("" | "React", "memo" | "forwardRef" | "useCallback") => Some(Library::Same),
            ("" | "React", "useMemo") => Some(Library::Lazy),
            ("" | "React", "useEffect" | "useLayoutEffect") => Some(Library::Effect),
            _ => None,
        }
    }

    /// The state of `useState<Tone>()`.
    fn call(&self, eval: &mut Eval<'_>, call: &Expr, keys: &[Key]) -> Option<Known<Value>> {
        let (index, rest) = keys.split_first()?;
        let is_state = index.is("0") && call.node().callee_name()? == "useState";
        is_state.then(|| eval.of_type_argument(call, rest))?
    }

    /// The props of `const C: FC<Props> = (props) => …`, `memo<Props>(…)` and `forwardRef<Element, Props>(…)`.
    fn props_type<'a>(&self, function: Node<'a>) -> Option<Node<'a>> {
        if let Some(call) = function.passed_to() {
            let position =
                ["memo", "forwardRef"].iter().position(|name| call.callee_name().as_deref() == Some(name))?;
            if let Some(props) = call.child(Field::TypeArguments).and_then(|types| types.children().nth(position)) {
                return Some(props);
            }
        }
        let value = function.passed_to().unwrap_or(function).wrapped();
        let (name, props, _) = value.parent_as(Kind::VariableDeclarator, Field::Value)?.annotation()?.as_generic()?;
        matches!(name, "FC" | "VFC" | "FunctionComponent" | "Component" | "ComponentType" | "NextPage").then_some(props)
    }

    /// These are the methods of `Component` that its reference lists with the props as their first parameter.
    fn method_takes_props(&self, method: &str) -> bool {
        matches!(
            method.trim_start_matches("UNSAFE_"),
            "constructor"
                | "componentDidUpdate"
                | "componentWillReceiveProps"
                | "componentWillUpdate"
                | "getDerivedStateFromProps"
                | "getSnapshotBeforeUpdate"
                | "shouldComponentUpdate"
        )
    }
}
