// Programs for `weft.server.path`, with which a test can make the server fail.

import fs from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { scratchFolder } from '../support';

/** A shell script in a folder of its own. */
export function script(body: string): string {
  const program = path.join(scratchFolder(), 'server');
  fs.writeFileSync(program, `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  return program;
}

export function faultyServer(): string {
  const outfile = path.join(scratchFolder(), 'faulty-server.js');
  buildSync({ entryPoints: [path.join(__dirname, 'faulty-server.ts')], outfile, bundle: true, platform: 'node' });
  return script(`exec '${process.execPath}' '${outfile}'`);
}
