//! The names that the HTML Living Standard, SVG 2 and MathML Core define.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

const HTML_TAGS: &str = "a abbr address area article aside audio b base bdi bdo blockquote body br button canvas \
    caption cite code col colgroup data datalist dd del details dfn dialog div dl dt em embed fieldset figcaption \
    figure footer form h1 h2 h3 h4 h5 h6 head header hgroup hr html i iframe img input ins kbd label legend li link \
    main map mark menu meta meter nav noscript object ol optgroup option output p picture pre progress q rp rt ruby \
    s samp script search section select slot small source span strong style sub summary sup table tbody td template \
    textarea tfoot th thead time title tr track u ul var video wbr";

const SVG_AND_MATHML_TAGS: &str = "animate animateMotion animateTransform circle clipPath defs desc ellipse feBlend \
    feColorMatrix feComponentTransfer feComposite feConvolveMatrix feDiffuseLighting feDisplacementMap \
    feDistantLight feDropShadow feFlood feFuncA feFuncB feFuncG feFuncR feGaussianBlur feImage feMerge feMergeNode \
    feMorphology feOffset fePointLight feSpecularLighting feSpotLight feTile feTurbulence filter foreignObject g \
    image line linearGradient marker mask metadata mpath path pattern polygon polyline radialGradient rect set stop \
    svg switch symbol text textPath tspan use view math mfrac mi mn mo mover mpadded mroot mrow ms mspace msqrt \
    mstyle msub msubsup msup mtable mtd mtext mtr munder munderover";

/// The attributes of HTML elements, and the DOM properties that a template may set in their place.
const ATTRIBUTES: &str = "abbr accept accept-charset accesskey action allow allowfullscreen alt as async \
    autocapitalize autocomplete autocorrect autofocus autoplay charset checked cite class cols colspan command \
    commandfor content contenteditable controls coords crossorigin datetime decoding default defer dir dirname \
    disabled download draggable enctype enterkeyhint exportparts fetchpriority for form formaction formenctype \
    formmethod formnovalidate formtarget frameborder headers height hidden high href hreflang http-equiv id inert \
    inputmode integrity is ismap itemid itemprop itemref itemscope itemtype kind label lang list loading loop low max \
    maxlength media method min minlength multiple muted name nomodule nonce novalidate open optimum part pattern ping \
    placeholder playsinline popover popovertarget popovertargetaction poster preload readonly referrerpolicy rel \
    required reversed role rows rowspan sandbox scope selected shape size sizes slot span spellcheck src srcdoc \
    srclang srcset start step style tabindex target title translate type usemap value width wrap \
    classname htmlfor indeterminate innerhtml innertext outerhtml scrollleft scrolltop selectedindex textcontent";

/// The DOM's ways to insert markup from a string.
pub const HTML_INSERTERS: [&str; 5] = ["innerHTML", "innerHtml", "outerHTML", "insertAdjacentHTML", "setHTMLUnsafe"];

/// The members of the DOM that give an element.
pub const ELEMENT_MEMBERS: [&str; 6] =
    ["querySelector", "querySelectorAll", "getElementById", "closest", "currentTarget", "shadowRoot"];

/// Whether HTML, SVG or MathML has the element. `<Button>` is a component.
pub fn is_tag(tag: &str) -> bool {
    // Pug's `.card` is a `div`.
    tag.is_empty() || is_html_tag(tag) || SVG_AND_MATHML_TAGS.split(' ').any(|standard| standard == tag)
}

pub fn is_html_tag(tag: &str) -> bool {
    static TAGS: LazyLock<FxHashSet<&str>> = LazyLock::new(|| HTML_TAGS.split(' ').collect());
    TAGS.contains(tag)
}

/// Whether HTML has the attribute, in any letter case.
pub fn is_attribute(name: &str) -> bool {
    static NAMES: LazyLock<FxHashSet<&str>> = LazyLock::new(|| ATTRIBUTES.split(' ').collect());
    name.starts_with("data-") || name.starts_with("aria-") || NAMES.contains(name.to_ascii_lowercase().as_str())
}

/// Whether an attribute holds a script, as `onclick` does.
pub fn is_event_handler(name: &str) -> bool {
    name.strip_prefix("on").is_some_and(|event| event.len() > 2 && event.bytes().all(|it| it.is_ascii_alphabetic()))
}
