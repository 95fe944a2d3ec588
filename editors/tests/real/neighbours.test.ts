import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { EDITORS, installPlugin } from '../../scripts/staging';
import { editor, fromProve, scratchFolder, screenFile } from '../support';
import { compare, type Finding, isAnsweredByNeighbour, type Row } from './neighbours/compare';
import { covers, KNOWN } from './neighbours/known';
import { copyProject } from './neighbours/project';

interface Setup {
  /** Clients of `neighbours/servers.lua` that run together. */
  servers: string[];
  /** The files that they are asked about. */
  files: RegExp;
  lacksPlugin?: boolean;
}

const SCRIPTS = /^(src\/script|src\/lib|tools)\//;
const SETUPS: Record<string, Setup> = {
  'TypeScript 5': { servers: ['ts_ls'], files: SCRIPTS },
  'TypeScript 5 without the plugin': { servers: ['ts_ls'], files: SCRIPTS, lacksPlugin: true },
  'TypeScript 7': { servers: ['tsc'], files: SCRIPTS },
  vtsls: { servers: ['vtsls'], files: SCRIPTS },
  Vue: { servers: ['vue_ls', 'vtsls'], files: /\.vue$/ },
  Svelte: { servers: ['svelte'], files: /\.svelte$/ },
  Astro: { servers: ['astro'], files: /\.astro$/ },
  Angular: { servers: ['angularls'], files: /^src\/angular\// },
  Tailwind: { servers: ['tailwindcss'], files: /^src\/tailwind\// },
  'Some Sass': { servers: ['somesass_ls'], files: /\.s[ac]ss$/ },
  CSS: { servers: ['cssls'], files: /^src\/sheets\/.*\.(css|scss|less)$/ },
  'Some Sass with CSS': { servers: ['somesass_ls', 'cssls'], files: /\.scss$/ },
  HTML: { servers: ['html'], files: /^src\/html\// },
};

/** Runs Neovim on a fresh copy of the fixture. Every answer is kept in `screens`, to look into a failure. */
function survey(name: string, { servers, files: asked, lacksPlugin }: Setup): Row[] {
  const home = scratchFolder();
  const project = path.join(home, 'project');
  const files = copyProject(project).filter((file) => asked.test(file.path));
  const WEFT_EDITORS = fromProve('WEFT_EDITORS');
  fs.symlinkSync(path.join(WEFT_EDITORS, 'frameworks/node_modules'), path.join(project, 'node_modules'));
  fs.cpSync(path.join(EDITORS, 'neovim'), path.join(home, '.config/nvim'), { recursive: true });
  if (!lacksPlugin) installPlugin(home, 'weft-ls');

  const plan = path.join(home, 'plan.json');
  const answers = screenFile(`beside ${name}.json`);
  fs.writeFileSync(plan, JSON.stringify({ servers, files }));
  const script = path.join(__dirname, 'neighbours/survey.lua');
  const PATH = [path.dirname(fromProve('WEFT_BINARY')), process.env.PATH].join(path.delimiter);
  const { status, stderr } = spawnSync(editor('neovim'), ['-n', '--headless', '-l', script, plan, answers], {
    cwd: project,
    env: { HOME: home, LANG: 'C.UTF-8', PATH, WEFT_EDITORS },
    encoding: 'utf8',
    timeout: 600_000,
  });
  assert.equal(status, 0, stderr);
  return JSON.parse(fs.readFileSync(answers, 'utf8'));
}

function show({ kind, question, place, items }: Finding): string {
  return `${kind} ${question} at ${place}: ${items.slice(0, 8).join(', ')}`;
}

for (const [name, setup] of Object.entries(SETUPS)) {
  test(`beside ${name}, nothing is lost or doubled but what the docs name`, () => {
    const rows = survey(name, setup);
    assert.ok(rows.some(isAnsweredByNeighbour), 'the neighbour answered nothing');

    const findings = rows.flatMap(compare);
    const known = KNOWN.filter(({ beside }) => beside.includes(name));
    const unexpected = findings.filter((finding) => !known.some((entry) => covers(entry, finding)));
    const outdated = known.filter((entry) => !findings.some((finding) => covers(entry, finding)));
    const faults = [...unexpected.map(show), ...outdated.map(({ docs }) => `the docs are wrong: ${docs}`)];
    assert.ok(faults.length === 0, faults.join('\n'));
  });
}

test('the docs name each answer that is known to be doubled', () => {
  const page = fs.readFileSync(path.join(EDITORS, '../docs/editors.md'), 'utf8');
  for (const { docs } of KNOWN) assert.ok(page.includes(docs), `docs/editors.md does not say: ${docs}`);
});
