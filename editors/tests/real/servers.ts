// Programs for `weft.server.path`, with which a test can make the server fail.

import fs from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { fromProve, scratchFolder } from '../support';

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

/** The real server, behind a script that notes its process id. */
export class CrashableServer {
  private readonly idFile = path.join(scratchFolder(), 'id');
  private readonly brokenMark = `${this.idFile}.broken`;
  readonly program = script(`
    [ -e '${this.brokenMark}' ] && echo 'cannot go on' >&2 && exit 3
    echo $$ >'${this.idFile}'
    exec '${fromProve('WEFT_BINARY')}' "$@"`);

  crash(): void {
    process.kill(Number.parseInt(fs.readFileSync(this.idFile, 'utf8'), 10), 'SIGKILL');
  }

  /** Each later start fails too. */
  crashForGood(): void {
    fs.writeFileSync(this.brokenMark, '');
    this.crash();
  }
}
