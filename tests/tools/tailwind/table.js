// Writes down what a Tailwind version makes, in the format that `src/stylesheets/tailwind/catalog.rs` describes.

const unique = (items) => [...new Set(items)].sort();
const positive = (name) => name.replace(/^-/, '');
const isNumber = (value) => /^\d+(\.\d+)?%?$/.test(value);

export async function tableOf({ version, namespaces, shared, load }) {
  const plain = await load();
  // Each namespace gets a key of its own, so that one load shows which utilities read which.
  const probe = (index) => `probe${index}`;
  const probed = await load(namespaces.map((namespace, index) => [namespace, probe(index)]));

  const rows = new Map();
  for (const root of unique(plain.roots.map(positive))) {
    const read = namespaces.filter((_, index) => probed.makes(`${root}-${probe(index)}`));
    const takesNumbers = ['37', '37%'].some((number) => plain.makes(`${root}-${number}`));
    rows.set(root, { read, takesNumbers, values: [] });
  }

  const keys = new Map(shared.map((namespace) => [namespace, plain.keysOf(namespace)]));
  const longestFirst = [...rows.keys()].sort((a, b) => b.length - a.length);
  const whole = [];
  for (const name of unique(plain.names.map((listed) => positive(listed).split('/')[0]))) {
    const root = longestFirst.find((start) => name.startsWith(`${start}-`));
    if (!root) {
      whole.push(name);
      continue;
    }
    const { read, takesNumbers, values } = rows.get(root);
    const value = name.slice(root.length + 1);
    const isImplied = (takesNumbers && isNumber(value)) || read.some((it) => keys.get(it)?.includes(value));
    if (!isImplied) values.push(value);
  }

  const lines = [
    `# The utilities of Tailwind CSS ${version} (MIT). \`WEFT_REGENERATE=1 npm test\` in tests/tools writes this file.`,
    ...[...keys].map(([namespace, own]) => `keys ${namespace}: ${own.join(' ')}`),
    ...[...rows].flatMap(([root, { read, takesNumbers, values }]) => [
      `root ${root}: ${[...read, ...(takesNumbers ? ['<number>'] : [])].join(' ')}`.trim(),
      ...(values.length > 0 ? [`values ${root}: ${values.join(' ')}`] : []),
    ]),
    ...whole.map((name) => `name ${name}:`),
  ];
  return `${lines.join('\n')}\n`;
}
