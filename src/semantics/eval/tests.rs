use std::sync::Arc;

use super::*;
use crate::semantics::NoImports;
use crate::syntax::Document;
use crate::text::Cancelled;
use crate::workspace::{Workspace, sorted_set};

fn asked(ws: &Snapshot, code: &str) -> Known<Text> {
    let root = Expr::root(&FilePath::new("/a.tsx"), &Arc::new(Document::for_test("tsx", code)));
    let call = root.node().descendants().find(|node| node.callee_name().is_some_and(|name| name == "ask")).unwrap();
    Eval::new(ws, &NoImports).strings(&root.with(call.arguments().next().unwrap()))
}

/// The strings of the argument of `ask(…)`, and then each gap as `Why(pattern)`.
fn strings(code: &str) -> String {
    let (found, gaps) = asked(&Workspace::new(|_| {}).snapshot(), code).into_parts();
    let found = sorted_set(found.iter().map(|text| text.value.to_string()));
    let gaps = sorted_set(gaps.iter().map(|gap| format!("{:?}({})", gap.why, gap.may_hide)));
    [found, gaps].concat().join(" ")
}

fn check(table: &[(&str, &str)]) {
    let wrong = table.iter().filter(|(code, wanted)| strings(code) != *wanted);
    let wrong: Vec<_> =
        wrong.map(|(code, wanted)| format!("{code}\n  gives {}, not {wanted}", strings(code))).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn objects_and_lists_are_read_as_they_are_built() {
    check(&[
        ("ask({ k: 'a', ...(on && { k: 'b' }) }.k)", "a b"),
        ("ask({ ...unknown, k: 'a' }.k)", "a"),
        ("ask({ k: 'a', ...unknown }.k)", "a RunTime(*)"),
        ("ask({ k: 'a', [unknown]: 'b' }.k)", "a b"),
        ("ask({ up: 'a', down: 'b', upper: 'c' }[`up${x}`])", "a c"),
        ("const { k = 'a' } = {}; ask(k)", "a"),
        ("const [, second] = ['a', 'b']; ask(second)", "a b"),
        ("const [first, second] = ['a', 'b']; ask(second)", "b"),
        ("ask(['a'].concat('b', ['c'] as const).filter(Boolean)[i])", "a b c"),
        ("['a', 'b'].map((name) => ask(`x-${name}`))", "x-a x-b"),
        ("for (const name of Object.values({ k: 'a' })) ask(name)", "a"),
        ("ask({ get k() { return 'a'; } }.k)", "a"),
    ]);
}

#[test]
fn what_is_written_later_counts() {
    check(&[
        ("const o = { k: 'a' }; function set() { o.k = 'b'; } ask(o.k)", "a b"),
        ("const o = { k: 'a' }, early = o.k; o.k = 'b'; ask(early)", "a b"),
        ("const o = { k: 'a' }; const same = o; same.k = 'b'; ask(o.k)", "a b"),
        ("const o = { in: { k: 'a' } }; if (on) o.in.k = 'b'; ask(o.in.k)", "a b"),
        ("const o = { k: 'a' }; const set = (it) => { it.k = 'b'; }; set(o); ask(o.k)", "a b"),
        ("const o = { k: 'a', set() { this.k = 'b'; } }; ask(o.k)", "a b"),
        ("const o = { k: 'a' }; Object.assign(o, { k: 'b' }); ask(o.k)", "a b"),
        ("const list = ['a']; list.push('b'); ask(list[0])", "a b"),
        ("const o = { k: 'a' }; o.k += x; ask(o.k)", "a RunTime(*)"),
        ("const o = { k: 'a' }; fill(o); ask(o.k)", "a Escapes(*)"),
        ("const o = { k: 'a' }; o.other = 'b'; console.log(o); ({ ...o }).k = 'c'; ask(o.k)", "a"),
        ("let k = 'a'; if (on) k = 'b'; ask(k)", "a b"),
        ("let k = 'a'; while (on) k = k + 'b'; ask(k)", "a ab RunTime(*b)"),
    ]);
}

#[test]
fn parameters_come_from_the_call_the_type_or_the_callers() {
    check(&[
        ("const tone = (name) => `tone-${name}`; tone('x'); ask(tone('a'))", "tone-a"),
        ("function f(k: 'a' | 'b') { ask(k) } f('a')", "a b"),
        ("function f(k: string) { ask(k) } f('a'); f('b')", "a b"),
        ("function f(k) { ask(`x-${k}`) } f('a'); register(f)", "x-a Parameter(x-*)"),
        ("const A = ({ k = 'a' }) => ask(k); <A />; <A k='b' />; <A {...{ k: 'c' }} />", "a b c"),
        ("const A = (props) => ask(props.k); const B = (props) => <A {...props} />; <B k='a' />", "a"),
        (
            "class A extends Component { static defaultProps = { k: 'a' }; render() { ask(this.props.k) } } <A k='b' />",
            "a b",
        ),
        ("function unused(k) { ask(k) }", "Parameter(*)"),
        ("function f(k: keyof typeof T) { ask(k) } const T = { a: 1, b: 2 }", "a b"),
    ]);
}

#[test]
fn fields_hold_what_the_class_or_its_users_put_there() {
    check(&[
        ("class A { k = 'a'; set() { this.k = 'b'; } get() { ask(this.k) } }", "a b"),
        ("class A { k = 'a'; get() { ask(this.k) } } const a = new A(); a.k = 'b'", "a b"),
        ("class A { constructor(private k: string) {} get() { ask(this.k) } } new A('a')", "a"),
        ("class A { static K = 'a' } ask(A.K)", "a"),
        ("class A { @property() k = 'a'; get() { ask(this.k) } }", "a Mutated(*)"),
        ("const make = () => ({ k: 'a' }) as const; function f(o: ReturnType<typeof make>) { ask(o.k) }", "a"),
        ("const o = { k: 'a' }; function f(it: typeof o) { ask(it.k) }", "a Parameter(*)"),
    ]);
}

#[test]
fn cycles_and_doubling_end_within_the_budget() {
    let doubled: String = (1..40).map(|n| format!("const a{n} = a{0} + '-' + a{0};", n - 1)).collect();
    let spread: String = (1..40).map(|n| format!("const a{n} = [...a{0}, ...a{0}];", n - 1)).collect();
    for code in [
        format!("const a0 = 'a'; {doubled} ask(a39)"),
        format!("const a0 = ['a']; {spread} ask(a39[i])"),
        "const f = (x) => (on ? f(x + 'a') : f(x + 'b')); ask(f(''))".into(),
    ] {
        assert!(strings(&code).contains("Budget"), "{code}");
    }
    check(&[("const a = b, b = a; ask(a)", "")]);
}

#[test]
fn a_question_notices_that_it_is_cancelled() {
    let ws = Workspace::new(|_| {}).snapshot();
    ws.cancellation().cancel();
    let code = format!("ask([{}][i])", "'a',".repeat(1000));
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| asked(&ws, &code).ignoring_gaps().len()));
    assert!(outcome.is_err_and(|payload| payload.is::<Cancelled>()));
}
